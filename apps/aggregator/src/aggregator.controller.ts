import { Controller, Inject } from '@nestjs/common';
import {
  IndustrySums,
  agencyTotals,
  sortCoverage,
  unreadRow,
  yearTotals,
  yearlyTables,
} from '@regdata/dataset';
import {
  type CoverageRow,
  type Edition,
  type EventData,
  type IndustryTotal,
  type YearAggregate,
  analysisOf,
  derivedId,
} from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { Progress } from '@regdata/service-kit';
import { ResultStore, isCurrentEdition, modelOf, scoredParts } from '@regdata/storage';

const NO_OMB_LIST: CoverageRow = {
  status: 'no_agency_id',
  detail: "No list of OMB's codes was supplied, so no part has an id.",
};

@Controller()
export class AggregatorController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Outbox) private readonly outbox: Outbox,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  @OnEvent('parts.measured')
  onPartsMeasured(event: EventData<'parts.measured'>): Promise<void> {
    return this.aggregateIfComplete(event);
  }

  @OnEvent('parts.classified')
  onPartsClassified(event: EventData<'parts.classified'>): Promise<void> {
    return this.aggregateIfComplete(event);
  }

  private async aggregateIfComplete({ year, editionId }: EventData<'parts.measured'>): Promise<void> {
    if (!(await isCurrentEdition(this.results, { year, editionId }))) return;
    const aggregate = (await this.results.find('aggregates', editionId)) ?? (await this.aggregate(editionId));
    if (aggregate)
      await this.outbox.emit('year.aggregated', { year, editionId, revision: aggregate.revision });
  }

  /** Completeness is read from what is stored, never counted from events, which can repeat or come late. */
  private async aggregate(editionId: string): Promise<YearAggregate | null> {
    const edition = await this.results.get('editions', editionId);
    const assembly = await this.results.get('assemblies', editionId);
    if (!(await this.results.hasAll('measuredBatches', assembly.batchIds))) return null;
    if (edition.modelId !== null && !(await this.results.hasAll('classifiedBatches', assembly.batchIds)))
      return null;

    const batches = await this.results.getMany('measuredBatches', assembly.batchIds);
    const parts = batches.flatMap((batch) => batch.parts);
    const model = await modelOf(this.results, edition);
    const coverage = sortCoverage([
      ...(edition.ombId === null ? [NO_OMB_LIST] : []),
      ...edition.unread.map(unreadRow),
      ...(edition.formatChanges ?? []),
      ...assembly.coverage,
      ...batches.flatMap((batch) => batch.coverage),
    ]);
    const revision = derivedId('revision', [
      edition.year,
      edition.modelId,
      parts,
      coverage,
      yearlyTables(model, analysisOf(edition)),
    ]);
    const aggregate = {
      revision,
      totals: yearTotals(parts),
      repairedParts: parts.filter(({ repair }) => repair).length,
      agencies: agencyTotals(parts),
      industries: await this.industryTotals(edition, revision, model?.industries.length ?? 0),
      coverage,
    };
    await this.results.put('aggregates', editionId, aggregate);
    this.progress.tally?.({ parts: parts.length, bytes: 0 });
    return aggregate;
  }

  /** A change in one year seals the years around it again, which mostly come out as they were published. */
  private async industryTotals(
    edition: Edition,
    revision: string,
    industries: number,
  ): Promise<readonly IndustryTotal[]> {
    const published = await this.results.find('publications', String(edition.year));
    if (published?.revision === revision)
      return (await this.results.get('aggregates', published.editionId)).industries;
    const sums = new IndustrySums(industries);
    for await (const scored of scoredParts(this.results, edition)) {
      for (const { part, relevance } of scored) sums.add(part.counts, relevance);
    }
    return sums.totals();
  }
}
