import { Inject, Injectable } from '@nestjs/common';
import {
  type EventData,
  type Outcome,
  type SplitVolume,
  bytesOf,
  outcomeOf,
  splitIdOf,
} from '@regdata/domain';
import { ScanReader } from '@regdata/ocr';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore } from '@regdata/storage';
import { EditionAssembler } from './edition-assembler.js';
import { SplitRepository } from './split.repository.js';
import { splitVolume } from './tasks.js';

/** Splits each volume into parts once, and stores the parts or the reason why it cannot be split. */
@Injectable()
export class VolumeSplitter {
  constructor(
    @Inject(SplitRepository) private readonly splits: SplitRepository,
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(EditionAssembler) private readonly assembler: EditionAssembler,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  async splitOnce(volume: EventData<'volume.ingested'>): Promise<void> {
    const splitId = splitIdOf(volume.sourceId, volume);
    if (!(await this.splits.haveEnded([splitId]))) await this.splits.save(splitId, await this.split(volume));
    await this.assembler.announceWaitingFor(volume.year);
  }

  private async split(volume: EventData<'volume.ingested'>): Promise<Outcome<SplitVolume>> {
    const pages = await outcomeOf(async () =>
      volume.format === 'scan'
        ? new ScanReader(this.blobs, this.workers, this.progress).read(volume.sourceId)
        : undefined,
    );
    const outcome =
      pages.cause === undefined
        ? await this.workers.run(splitVolume, { ...volume, pageKeys: pages.value })
        : pages;
    if (outcome.cause !== undefined) return outcome;
    const { agencyIndex, ...split } = outcome.value;
    this.progress.tally?.({
      parts: split.pieces.length,
      bytes: bytesOf([{ segments: split.pieces.map(({ segment }) => segment) }]),
    });
    if (agencyIndex) await this.splits.addAgencyIndex(agencyIndex.id, agencyIndex.json);
    return { value: { ...split, agencyIndexId: agencyIndex?.id ?? null } };
  }
}
