import { Controller, Inject } from '@nestjs/common';
import {
  type AgencyIndex,
  type EventData,
  type Outcome,
  type SplitVolume,
  bytesOf,
  outcomeOf,
  splitIdOf,
} from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { ScanReader } from '@regdata/ocr';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore, ResultStore } from '@regdata/storage';
import { EditionAssembler } from './edition-assembler.js';
import { splitVolume } from './tasks.js';

@Controller()
export class PartSplitterController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(EditionAssembler) private readonly assembler: EditionAssembler,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  @OnEvent('volume.ingested')
  async onVolumeIngested(volume: EventData<'volume.ingested'>): Promise<void> {
    const splitId = splitIdOf(volume.sourceId, volume);
    if (!(await this.results.hasAll('splits', [splitId])))
      await this.results.put('splits', splitId, await this.split(splitId, volume));

    // An edition that was sealed before this volume was split may have been waiting for it.
    const editions = await this.results.list('currentEditions');
    const affected = editions.filter(
      ({ year, lenderYears }) => year === volume.year || lenderYears.includes(volume.year),
    );
    for (const editionId of await this.results.missing(
      'announcedEditions',
      affected.map((edition) => edition.editionId),
    )) {
      await this.assembler.announceIfWhole(editionId);
    }
  }

  @OnEvent('edition.sealed')
  onEditionSealed({ editionId }: EventData<'edition.sealed'>): Promise<void> {
    return this.assembler.announceIfWhole(editionId);
  }

  private async split(splitId: string, volume: EventData<'volume.ingested'>): Promise<Outcome<SplitVolume>> {
    const pages = await outcomeOf(async () =>
      volume.format === 'scan'
        ? new ScanReader(this.blobs, this.workers, this.progress).read(volume.sourceId)
        : undefined,
    );
    const outcome =
      pages.cause === undefined
        ? await this.workers.run(splitVolume, { ...volume, pageKeys: pages.value })
        : pages;
    if (outcome.cause !== undefined) {
      await this.results.put('splitFaults', splitId, outcome);
      return outcome;
    }
    const { agencyIndex, ...split } = outcome.value;
    this.progress.tally?.({
      parts: split.pieces.length,
      bytes: bytesOf([{ segments: split.pieces.map(({ segment }) => segment) }]),
    });
    if (agencyIndex && !(await this.results.hasAll('agencyIndexes', [agencyIndex.id])))
      await this.results.put('agencyIndexes', agencyIndex.id, JSON.parse(agencyIndex.json) as AgencyIndex);
    return { value: { ...split, agencyIndexId: agencyIndex?.id ?? null } };
  }
}
