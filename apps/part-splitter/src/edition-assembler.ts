import { Inject, Injectable } from '@nestjs/common';
import { assembleParts, batchesOf, missingVolumes } from '@regdata/cfr';
import {
  type AgencyIndex,
  type Assembly,
  type Edition,
  type Outcome,
  type SplitVolume,
  compareText,
  splitIdOf,
} from '@regdata/domain';
import { Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';

@Injectable()
export class EditionAssembler {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  /** Sends an edition's batches on if all its volumes are split. One with a failed volume is never sent. */
  async announceIfWhole(editionId: string): Promise<void> {
    const edition = await this.results.get('editions', editionId);
    const assembly = (await this.results.find('assemblies', editionId)) ?? (await this.assemble(edition));
    if (!assembly) return;
    for (const batchId of assembly.batchIds)
      await this.outbox.emit('parts.ready', { year: edition.year, editionId, batchId });
    await this.results.put('announcedEditions', editionId, true);
  }

  private async assemble(edition: Edition): Promise<Assembly | null> {
    const own = {
      year: edition.year,
      splitIds: edition.volumes.map((volume) => splitIdOf(volume.source.id, volume)),
    };
    const years = [own, ...edition.lenders];
    if (
      !(await this.results.hasAll(
        'splits',
        years.flatMap(({ splitIds }) => splitIds),
      ))
    )
      return null;
    const splits = succeeded(await this.results.getMany('splits', own.splitIds));
    if (splits.length < own.splitIds.length) return null;

    const indexes = (await Promise.all(years.map((each) => this.agencyIndexesOf(each)))).flat();
    const { parts, coverage } = assembleParts(
      edition.volumes.map((volume, at) => ({ volume, split: splits[at]! })),
    );
    const batches = batchesOf(edition.id, parts);
    const assembly = {
      batchIds: batches.map(({ id }) => id),
      agencyIndexes: indexes.map(({ year, id }) => ({ year, id })),
      coverage: [
        ...coverage,
        ...missingVolumes(edition, indexes.find(({ year }) => year === edition.year)?.index),
      ],
    };
    await this.results.putMany(
      'batches',
      batches.map((batch) => [batch.id, batch]),
    );
    await this.results.put('assemblies', edition.id, assembly);
    return assembly;
  }

  /** The table is revised each quarter. The newest leads, so that an agency has one name throughout a year. */
  private async agencyIndexesOf({
    year,
    splitIds,
  }: Edition['lenders'][number]): Promise<{ year: number; id: string; index: AgencyIndex }[]> {
    const splits = succeeded(await this.results.getMany('splits', splitIds));
    const ids = [...new Set(splits.flatMap(({ agencyIndexId }) => agencyIndexId ?? []))];
    return (await this.results.getMany('agencyIndexes', ids))
      .map((index, at) => ({ year, id: ids[at]!, index }))
      .sort((a, b) => compareText(b.index.revised, a.index.revised) || compareText(a.id, b.id));
  }
}

function succeeded(outcomes: readonly Outcome<SplitVolume>[]): SplitVolume[] {
  return outcomes.flatMap((outcome) => (outcome.cause === undefined ? [outcome.value] : []));
}
