import type { SeriesRow } from '@regdata/query';
import type { VNode } from 'preact';
import { allGiven, picked } from '../address.js';
import { type Asked, measureShown, useAllRows, useCatalog, useRoute } from '../api.js';
import { agencyName, departmentName, industryName, measureName } from '../wording.js';
import type { Line } from './lines.js';
import { MarkNotes, marksOf } from './marks.js';
import { Panel } from './panel.js';
import { Loaded } from './states.js';
import { TrendFigure } from './trend-figure.js';

export const SCOPE = ['industry', 'agency', 'department', 'title'];

/** Fetches the series that the URL selects: a line for each agency, department or industry, or for each pair. */
export function useSeries(): { route: string; asked: Asked<SeriesRow[]> } {
  const has = (name: string): boolean => allGiven(name).length > 0;
  const by =
    [...['industry'].filter(has), ...['agency', 'department'].filter(has).slice(0, 1)].join('-') || 'total';
  const route = useRoute(`series/${by}`, { ...picked(...SCOPE), filtered: has('industry') ? 'false' : null });
  return { route, asked: useAllRows<SeriesRow>(route) };
}

export function SeriesPanel({ route, asked }: ReturnType<typeof useSeries>): VNode {
  const catalog = useCatalog();
  const linesOf = (rows: readonly SeriesRow[]): Line[] => {
    const lines = new Map<string, Line>();
    for (const row of rows) {
      const { naics_code: industry, agency, department, passes_filter } = row;
      const owner =
        agency === undefined
          ? department === undefined
            ? []
            : [departmentName(department)]
          : [agencyName(agency)];
      const name =
        [...(industry ? [industryName(catalog, industry)] : []), ...owner].join(' · ') || 'All parts';
      const scope = { ...picked('title'), industry, ...(agency === undefined ? { department } : { agency }) };
      const point = {
        year: row.year,
        value: row[measureShown()]!,
        marks: marksOf({ ...row, passes_filter: true }),
      };
      lines.set(name, {
        name,
        marks: marksOf({ passes_filter }),
        points: [...(lines.get(name)?.points ?? []), point],
        explained: { view: 'changes', parameters: scope },
      });
    }
    return [...lines.values()];
  };
  const isWeighted = allGiven('industry').length > 0;
  return (
    <Panel
      title={`${measureName()} by year`}
      subtitle={
        isWeighted
          ? 'Each part is weighted by its relevance to the industry.'
          : 'In each annual edition of the CFR.'
      }
      route={route}
    >
      <Loaded asked={asked}>
        {(rows) => (
          <>
            <TrendFigure lines={linesOf(rows)} />
            <MarkNotes marks={linesOf(rows).flatMap(({ marks }) => marks)} />
          </>
        )}
      </Loaded>
    </Panel>
  );
}
