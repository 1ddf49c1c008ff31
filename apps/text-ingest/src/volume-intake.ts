import { Inject, Injectable } from '@nestjs/common';
import { identifyVolume } from '@regdata/cfr';
import { type Volume, splitIdOf, volumeIdOf } from '@regdata/domain';
import { Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';
import { SourceIntake, type SuppliedFile } from './source-intake.js';

@Injectable()
export class VolumeIntake {
  constructor(
    @Inject(SourceIntake) private readonly sources: SourceIntake,
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  /** Throws an `InputError` for a file that is not CFR. Faults further in show later, in {@link faultOf}. */
  async submit(file: SuppliedFile, year?: number): Promise<Volume> {
    const identity = await identifyVolume(file.open(), file.name, year);
    const volume = { ...identity, source: await this.sources.store(file) };
    await this.results.put('volumes', volumeIdOf(volume), volume);
    await this.announce(volume);
    return volume;
  }

  /** For a volume that is stored. It is split again only if an earlier release's method split it. */
  announce({ year, source, format, title }: Volume): Promise<void> {
    return this.outbox.emit('volume.ingested', { year, sourceId: source.id, format, title });
  }

  /** Announces those that wait to be split, in case their event was lost or came before a change of method. */
  async announceUnsplit(volumes: readonly Volume[]): Promise<void> {
    const bySplitId = new Map(volumes.map((volume) => [splitIdOf(volume.source.id, volume), volume]));
    for (const splitId of await this.results.missing('splits', [...bySplitId.keys()]))
      await this.announce(bySplitId.get(splitId)!);
  }

  /** Why a volume could not be split; `undefined` if it was, or has not been tried yet. */
  async faultOf(volume: Volume): Promise<string | undefined> {
    return (await this.results.find('splits', splitIdOf(volume.source.id, volume)))?.cause;
  }
}
