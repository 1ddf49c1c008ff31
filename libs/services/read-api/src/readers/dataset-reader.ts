import { Inject, Injectable } from '@nestjs/common';
import {
  type Catalog,
  type ChangeSummary,
  type ChangesQuery,
  type ComparedYear,
  type Grouping,
  type MeasuresQuery,
  type MeasuresRow,
  type PartChange,
  type PartsQuery,
  type RankedPart,
  type Rows,
  type SeriesName,
  type SeriesQuery,
  type SeriesRow,
  changesBetween,
  checkIndustries,
  checkScope,
  measureSeries,
  rankParts,
  series,
} from '@regdata/query';
import type { PublishedYear } from './published-year.js';
import { Snapshots } from './snapshots.js';

/** An answer that is a table, before it is paged. */
export interface Table<Row, Summary = never> {
  readonly revision: string;
  readonly rows: Rows<Row>;
  readonly summary?: Summary;
}

/** Answers questions about whole years. */
@Injectable()
export class DatasetReader {
  constructor(@Inject(Snapshots) private readonly snapshots: Snapshots) {}

  async catalog(revision: string | undefined): Promise<Catalog> {
    return (await this.snapshots.open(revision)).catalog();
  }

  async series(by: SeriesName, query: SeriesQuery): Promise<Table<SeriesRow>> {
    const { revision, names, years } = await this.snapshots.open(query.revision);
    const summed = years.map((year) => year.summed);
    const rows = series(summed, by, query);
    checkScope(names, query);
    checkIndustries(names, query);
    return { revision, rows };
  }

  async parts(query: PartsQuery): Promise<Table<RankedPart>> {
    const snapshot = await this.snapshots.open(query.revision);
    checkScope(snapshot.names, query);
    const year = await snapshot.year(query.year, 'year').weighed(query.industry);
    return { revision: snapshot.revision, rows: rankParts(year, query) };
  }

  async changes(query: ChangesQuery): Promise<Required<Table<PartChange, ChangeSummary>>> {
    const snapshot = await this.snapshots.open(query.revision);
    checkScope(snapshot.names, query);
    const compared = async (year: PublishedYear): Promise<ComparedYear> => ({
      ...(await year.weighed(query.industry)),
      supply: await year.supply(),
    });
    const [from, to] = snapshot.pair(query);
    return {
      revision: snapshot.revision,
      ...changesBetween(await compared(from), await compared(to), query),
    };
  }

  async measures(by: Grouping, query: MeasuresQuery): Promise<Table<MeasuresRow>> {
    const { revision, names, years } = await this.snapshots.open(query.revision);
    checkScope(names, query);
    return {
      revision,
      rows: measureSeries(
        years.map(({ summed }) => summed),
        by,
        query,
      ),
    };
  }
}
