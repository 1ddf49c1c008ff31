import { Inject, Injectable } from '@nestjs/common';
import { type RawYear, assembleParts, batchesOf, isHollow, missingVolumes, smooth } from '@regdata/cfr';
import {
  type AgencyIndex,
  type Assembly,
  type Edition,
  type Outcome,
  type SplitVolume,
  type Volume,
  compareText,
  splitIdsOf,
  volumesIdOf,
} from '@regdata/domain';
import { Outbox } from '@regdata/messaging';
import { ResultStore, computeMissing } from '@regdata/storage';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { UnitMaker } from './unit-maker.js';

/** Enough for the neighbours and lenders of the few editions that are assembled at once. */
const YEARS_HELD = 12;

/** The year is `null` for the eCFR. */
interface Neighbour {
  readonly year: number | null;
  readonly volumes: readonly Volume[];
}

@Injectable()
export class EditionAssembler {
  /** A year's splits are wanted by its own edition and by all those around it, and never change. */
  private readonly splitsByIds = new LRUCache<string, Outcome<SplitVolume>[], readonly string[]>({
    max: YEARS_HELD,
    ignoreFetchAbort: true,
    fetchMethod: (_key, _stale, { context: ids }) => this.results.getMany('splits', ids),
  });

  /** By the id of the list of volumes. */
  private readonly assembled = new LRUCache<string, ReturnType<typeof assembleParts>>({ max: YEARS_HELD });

  /** Side by side, all editions would be ready late, and no thread could start on the first. */
  private readonly inTurn = pLimit(1);

  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(UnitMaker) private readonly units: UnitMaker,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  /** Sends an edition's batches on if all its volumes are split. One with a failed volume is never sent. */
  async announceIfWhole(editionId: string): Promise<void> {
    const edition = await this.results.get('editions', editionId);
    const assembly = await this.inTurn(
      async () => (await this.results.find('assemblies', editionId)) ?? this.assemble(edition),
    );
    if (!assembly) return;
    for (const batchId of assembly.batchIds)
      await this.outbox.emit('parts.ready', { year: edition.year, editionId, batchId });
    await this.results.put('announcedEditions', editionId, true);
  }

  private async assemble(edition: Edition): Promise<Assembly | null> {
    const own = {
      year: edition.year,
      splitIds: splitIdsOf(edition.volumes),
    };
    const years = [own, ...edition.lenders];
    const neighbours = await this.neighboursOf(edition);
    const awaited = [
      ...years.flatMap(({ splitIds }) => splitIds),
      ...neighbours.flatMap(({ volumes }) => splitIdsOf(volumes)),
    ];
    if (!(await this.results.hasAll('splits', awaited))) return null;
    if (succeeded(await this.splitsOf(own.splitIds)).length < own.splitIds.length) return null;

    const indexes = (await Promise.all(years.map((each) => this.agencyIndexesOf(each)))).flat();
    const raw = await this.rawYear(edition);
    const series: RawYear[] = [];
    for (const neighbour of neighbours) series.push(await this.rawYear(neighbour));
    const ownPlace = neighbours.filter(({ year }) => year !== null && year < edition.year).length;
    const { parts, coverage } = smooth(series.toSpliced(ownPlace, 0, raw), ownPlace);
    const volumes = [edition, ...neighbours].flatMap((year) => year.volumes);
    const agencyIndexes = indexes.map(({ year, id }) => ({ year, id }));
    const batches = batchesOf(
      edition,
      agencyIndexes,
      await this.units.unitsOf(edition, parts, volumes, indexes),
    );
    const assembly = {
      batchIds: batches.map(({ id }) => id),
      agencyIndexes,
      coverage: [
        ...raw.coverage,
        ...coverage,
        ...missingVolumes(edition, indexes.find(({ year }) => year === edition.year)?.index),
      ],
    };
    await computeMissing(
      this.results,
      'batches',
      batches,
      ({ id }) => id,
      (lacking) => Promise.resolve(lacking),
    );
    await this.results.put('assemblies', edition.id, assembly);
    return assembly;
  }

  private splitsOf(ids: readonly string[]): Promise<Outcome<SplitVolume>[]> {
    return this.splitsByIds.forceFetch(ids.join(), { context: ids });
  }

  private async neighboursOf({ smoothing }: Edition): Promise<Neighbour[]> {
    const named = [
      ...(smoothing?.neighbours ?? []),
      ...(smoothing?.ecfrId ? [{ year: null, volumesId: smoothing.ecfrId }] : []),
    ];
    const lists = await this.results.getMany(
      'volumeLists',
      named.map(({ volumesId }) => volumesId),
    );
    return named.map(({ year }, at) => ({ year, volumes: lists[at]! }));
  }

  /** A neighbour's volume that failed, or any that is hollow, counts as one that was not supplied. */
  private async rawYear({ year, volumes }: Neighbour): Promise<RawYear & Pick<Assembly, 'coverage'>> {
    const read = (await this.splitsOf(splitIdsOf(volumes))).flatMap((outcome, at) =>
      outcome.cause === undefined ? { volume: volumes[at]!, split: outcome.value } : [],
    );
    const key = volumesIdOf(volumes);
    const assembled = this.assembled.get(key) ?? assembleParts(read);
    this.assembled.set(key, assembled);
    return { year, volumes: read.flatMap((each) => (isHollow(each) ? [] : each.volume)), ...assembled };
  }

  /** The table is revised each quarter. The newest leads, so that an agency has one name throughout a year. */
  private async agencyIndexesOf({
    year,
    splitIds,
  }: Edition['lenders'][number]): Promise<{ year: number; id: string; index: AgencyIndex }[]> {
    const splits = succeeded(await this.splitsOf(splitIds));
    const ids = [...new Set(splits.flatMap(({ agencyIndexId }) => agencyIndexId ?? []))];
    return (await this.results.getMany('agencyIndexes', ids))
      .map((index, at) => ({ year, id: ids[at]!, index }))
      .sort((a, b) => compareText(b.index.revised, a.index.revised) || compareText(a.id, b.id));
  }
}

function succeeded(outcomes: readonly Outcome<SplitVolume>[]): SplitVolume[] {
  return outcomes.flatMap((outcome) => (outcome.cause === undefined ? [outcome.value] : []));
}
