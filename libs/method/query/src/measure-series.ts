import { MEASURE_FIELDS, measureValues } from '@regdata/dataset';
import { addMeasures } from '@regdata/domain';
import type { MeasuresRow } from './answers.js';
import type { MeasuresQuery } from './parameters.js';
import { type Rows, rowsIn } from './rows.js';
import { NAME_COLUMNS } from './series.js';
import type { Grouping, SummedYear } from './summed-year.js';

/** The measures of later RegData releases, over the parts of each year that has them. */
export function measureSeries(
  years: readonly SummedYear[],
  by: Grouping,
  query: MeasuresQuery,
): Rows<MeasuresRow> {
  const rows = years
    .filter(({ facts }) => facts.cells[0]?.measures && (query.year?.includes(facts.year) ?? true))
    .flatMap((year) =>
      year
        .groups(by, query, query.smoothed)
        .map(({ cells, names, parts, smoothedParts, restrictions, words }) => {
          const sums = cells.map((cell) => year.facts.cells[cell]!.measures!).reduce(addMeasures);
          return {
            year: year.facts.year,
            ...names,
            parts,
            smoothed_parts: smoothedParts,
            restrictions,
            words,
            ...measureValues(words, { ...sums, entropy: sums.entropy / parts }),
            complete: year.isCompleteFor(query.title),
          };
        }),
    );
  const measures = MEASURE_FIELDS.map(({ name }) => name);
  return rowsIn(
    [
      'year',
      ...NAME_COLUMNS[by],
      'parts',
      'smoothed_parts',
      'restrictions',
      'words',
      ...measures,
      'complete',
    ],
    rows,
  );
}
