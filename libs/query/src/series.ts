import { ParameterError, RELEVANCE_SCALE, type TrainedIndustry } from '@regdata/domain';
import type { SeriesRow } from './answers.js';
import { MEASURES, type SeriesName, type SeriesQuery } from './parameters.js';
import { ATTRIBUTION_COLUMNS, INDUSTRY_COLUMNS, type Rows } from './rows.js';
import type { Group, Grouping, SummedYear } from './summed-year.js';

const NAME_COLUMNS = { total: [], agency: ATTRIBUTION_COLUMNS, department: ATTRIBUTION_COLUMNS.slice(2) };

/** One year's rows: each group for each industry. */
interface Block {
  readonly year: SummedYear;
  readonly groups: readonly Group[];
  /** Places in the year's model; `null` for a series that is not by industry. */
  readonly industries: readonly number[] | null;
  readonly rows: number;
}

/** The guide's annual series, by year, then industry in the model's order, then name. */
export function series(years: readonly SummedYear[], by: SeriesName, query: SeriesQuery): Rows<SeriesRow> {
  const isByIndustry = by.startsWith('industry');
  for (const parameter of isByIndustry ? [] : (['industry', 'level'] as const)) {
    if (query[parameter] !== undefined)
      throw new ParameterError(parameter, 'It belongs to the series by industry');
  }
  const grouping = (['agency', 'department'] as const).find((name) => by.endsWith(name)) ?? 'total';
  const chosen = new Map<readonly TrainedIndustry[], number[]>();
  const blocks = years
    .filter(({ facts }) => query.year?.includes(facts.year) ?? true)
    .map((year): Block => {
      const model = year.facts.industries;
      if (isByIndustry && !chosen.has(model)) chosen.set(model, chooseIndustries(model, query));
      const industries = chosen.get(model) ?? null;
      const groups = year.groups(grouping, query, query.smoothed);
      return { year, groups, industries, rows: groups.length * (industries?.length ?? 1) };
    });
  return {
    columns: [
      'year',
      ...(isByIndustry ? INDUSTRY_COLUMNS : []),
      ...NAME_COLUMNS[grouping],
      ...(query.measure ? [query.measure] : MEASURES),
      ...['parts', 'smoothed_parts', 'complete'],
    ],
    total: blocks.reduce((sum, { rows }) => sum + rows, 0),
    slice(start, end) {
      const rows: SeriesRow[] = [];
      let first = 0;
      for (const block of blocks) {
        addRows(
          rows,
          block,
          [Math.max(start - first, 0), Math.min(end - first, block.rows)],
          grouping,
          query,
        );
        first += block.rows;
      }
      return rows;
    },
  };
}

/** The places of the industries that were asked for. */
export function chooseIndustries(
  model: readonly TrainedIndustry[],
  { industry, level, filtered }: Pick<SeriesQuery, 'industry' | 'level' | 'filtered'>,
): number[] {
  const codes = industry && new Set(industry);
  const places: number[] = [];
  for (const [at, each] of model.entries()) {
    const isWanted = (codes?.has(each.code) ?? true) && each.level === (level ?? each.level);
    if (isWanted && (!filtered || each.scores.passesFilter)) places.push(at);
  }
  return places;
}

function addRows(
  rows: SeriesRow[],
  { year, groups, industries }: Block,
  [start, end]: [number, number],
  grouping: Grouping,
  { measure, title }: SeriesQuery,
): void {
  const complete = year.isCompleteFor(title);
  const described: ReturnType<SummedYear['describe']>[] = [];
  for (let at = start; at < end; at++) {
    const group = groups[at % groups.length]!;
    const sums = (described[at % groups.length] ??= year.describe(grouping, group));
    const place = industries?.[Math.floor(at / groups.length)];
    const industry = place === undefined ? undefined : year.facts.industries[place];
    const valueOf = (wanted: 0 | 1): number | undefined => {
      if (measure === MEASURES[1 - wanted]) return undefined;
      return place === undefined
        ? sums[MEASURES[wanted]]
        : year.weighted(place, group, wanted) / RELEVANCE_SCALE;
    };
    // One literal for every kind of series, as spreading is several times slower. JSON drops what is undefined.
    rows.push({
      year: year.facts.year,
      naics_code: industry?.code,
      naics_description: industry?.name,
      level: industry?.level,
      passes_filter: industry?.scores.passesFilter,
      agency: sums.agency,
      agency_id: sums.agency_id,
      department: sums.department,
      department_id: sums.department_id,
      restrictions: valueOf(0),
      words: valueOf(1),
      parts: sums.parts,
      smoothed_parts: sums.smoothed_parts,
      complete,
    });
  }
}
