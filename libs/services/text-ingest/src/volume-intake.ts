import { Inject, Injectable } from '@nestjs/common';
import { identifyScan, identifyVolume, textOfPage } from '@regdata/cfr';
import { InputError, type Source, type Volume, outcomeOf, splitIdOf } from '@regdata/domain';
import { type ScanKind, headOf, scanKindOf } from '@regdata/formats';
import type { SuppliedFile } from '@regdata/input-files';
import { EventSender } from '@regdata/messaging';
import { ScanReader, scannedPages } from '@regdata/ocr';
import { SplitReader } from '@regdata/repositories';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore, blobKeys } from '@regdata/storage';
import { VolumeRepository } from './repositories/volume.repository.js';
import { SourceIntake } from './source-intake.js';
import { takeInVolume } from './tasks.js';

/**
 * How many pages are read to identify a scan: enough to pass a blank cover and reach the title page or a running
 * head.
 */
const COVER_PAGES = 8;

/** Identifies and stores each volume, and announces it for splitting. */
@Injectable()
export class VolumeIntake {
  constructor(
    @Inject(SourceIntake) private readonly sources: SourceIntake,
    @Inject(VolumeRepository) private readonly volumes: VolumeRepository,
    @Inject(SplitReader) private readonly splits: SplitReader,
    @Inject(EventSender) private readonly events: EventSender,
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  /**
   * Throws an `InputError` for a file that is not a CFR volume. Errors later in the file appear only when it is
   * split.
   */
  async submit(file: SuppliedFile, year?: number, title?: number): Promise<Volume> {
    const submission = file.stamp ? { stamp: file.stamp, name: file.name, year, title } : undefined;
    const known = submission && (await this.volumes.findKnownFile(submission));
    if (known && (await this.isSplit(known))) return known;
    const volume = await this.read(file, year, title);
    await this.volumes.save(volume);
    if (submission) await this.volumes.saveKnownFile(submission, volume);
    await this.announce(volume);
    return volume;
  }

  /**
   * Identifies a stored volume again with this release's reader. Its year is kept. A scan is returned unchanged,
   * because it is slow to read.
   */
  async identifyAgain(stored: Volume): Promise<Volume> {
    const { source, format, year, yearFrom, title } = stored;
    if (format === 'scan') return stored;
    const content = this.blobs.read(blobKeys.source(source.id));
    const outcome = await outcomeOf(() =>
      identifyVolume(content, source.name, yearFrom === 'option' ? year : undefined, title),
    );
    if (outcome.cause !== undefined)
      throw new InputError(`${source.name}, of ${year} in the store: ${outcome.cause}`);
    const volume = { ...outcome.value, year, source };
    await this.volumes.save(volume);
    return volume;
  }

  /** Stores one file of a volume that was scanned to many files. The volume is then submitted as a list of them. */
  submitPage(file: SuppliedFile): Promise<Source> {
    return this.sources.store(file);
  }

  /**
   * Sends `volume.ingested` for a stored volume. One that is already split is split again only if the method has
   * changed.
   */
  announce({ year, source, format, title }: Volume): Promise<void> {
    return this.events.emit('volume.ingested', { year, sourceId: source.id, format, title });
  }

  /** Announces the volumes that are not split yet, in case their event was lost or came before a change of method. */
  async announceUnsplit(volumes: readonly Volume[]): Promise<void> {
    const bySplitId = new Map(volumes.map((volume) => [splitIdOf(volume.source.id, volume), volume]));
    for (const splitId of await this.splits.pending([...bySplitId.keys()]))
      await this.announce(bySplitId.get(splitId)!);
  }

  /** The source must still be stored too, so that supplying a file again restores one that was lost. */
  private async isSplit(volume: Volume): Promise<boolean> {
    return (
      (await this.splits.haveEnded([splitIdOf(volume.source.id, volume)])) &&
      this.blobs.has(blobKeys.source(volume.source.id))
    );
  }

  private async read(file: SuppliedFile, year?: number, title?: number): Promise<Volume> {
    const { name, path, deflated } = file;
    const place = path ?? deflated;
    const taken =
      place === undefined ? null : await this.workers.run(takeInVolume, { place, name, year, title });
    if (taken?.cause !== undefined) throw new InputError(taken.cause);
    if (taken) return taken.value;
    const scanKind = scanKindOf(await headOf(file.open(), 64));
    if (scanKind) return this.scan(file, scanKind, year, title);
    const identity = await identifyVolume(file.open(), file.name, year, title);
    return { ...identity, source: await this.sources.store(file) };
  }

  private async scan(file: SuppliedFile, kind: ScanKind, year?: number, title?: number): Promise<Volume> {
    const source = await this.sources.store(file);
    const reader = new ScanReader(this.blobs, this.workers, this.progress);
    await reader.expectPrograms(source.id, kind);
    await reader.expectPages(source.id);
    const firstPages = async (): Promise<string> => {
      const keys = await reader.read(source.id, COVER_PAGES);
      let text = '';
      for await (const page of scannedPages(this.blobs, keys)) text += `${textOfPage(page)}\n`;
      return text;
    };
    return { ...(await identifyScan(firstPages, file.name, year, title)), source };
  }
}
