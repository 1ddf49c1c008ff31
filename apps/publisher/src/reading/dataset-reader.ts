import { Inject, Injectable } from '@nestjs/common';
import {
  type Catalog,
  type ChangeSummary,
  type ChangesQuery,
  type ComparedYear,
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
  rankParts,
  series,
} from '@regdata/query';
import { Releases } from './releases.js';

/** An answer that is a table, before it is paged. */
export interface Table<Row, Summary = never> {
  readonly revision: string;
  readonly rows: Rows<Row>;
  readonly summary?: Summary;
}

/** Answers questions about whole years. */
@Injectable()
export class DatasetReader {
  constructor(@Inject(Releases) private readonly releases: Releases) {}

  async catalog(revision: string | undefined): Promise<Catalog> {
    return (await this.releases.open(revision)).catalog();
  }

  async series(by: SeriesName, query: SeriesQuery): Promise<Table<SeriesRow>> {
    const { revision, names, years } = await this.releases.open(query.revision);
    const summed = years.map((year) => year.summed);
    const rows = series(summed, by, query);
    checkScope(names, query);
    checkIndustries(names, query);
    return { revision, rows };
  }

  async parts(query: PartsQuery): Promise<Table<RankedPart>> {
    const release = await this.releases.open(query.revision);
    checkScope(release.names, query);
    const year = await release.year(query.year, 'year').weighed(query.industry);
    return { revision: release.revision, rows: rankParts(year, query) };
  }

  async changes(query: ChangesQuery): Promise<Required<Table<PartChange, ChangeSummary>>> {
    const release = await this.releases.open(query.revision);
    checkScope(release.names, query);
    const compared = async (parameter: 'from' | 'to'): Promise<ComparedYear> => {
      const year = release.year(query[parameter], parameter);
      return { ...(await year.weighed(query.industry)), supply: await year.supply() };
    };
    return {
      revision: release.revision,
      ...changesBetween(await compared('from'), await compared('to'), query),
    };
  }
}
