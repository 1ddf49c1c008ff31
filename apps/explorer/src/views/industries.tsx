import type { VNode } from 'preact';
import { given, picked } from '../address.js';
import { useCatalog } from '../api.js';
import {
  Choice,
  Controls,
  MeasureChoice,
  Search,
  SmoothingChoice,
  TitleChoice,
  YearChoice,
} from '../components/controls.js';
import { Heading } from '../components/heading.js';
import { LeagueTable } from '../components/league-table.js';
import { useSummaryLevel } from '../components/ranked-series.js';
import { Empty } from '../components/states.js';

const CLASSIFIERS = [
  ['', 'Pass the filter'],
  ['false', 'Weak too'],
] as const;

export function Industries(): VNode {
  const { years, industries } = useCatalog();
  const latest = years.findLast(({ model_id }) => model_id !== null)?.year;
  const usualLevel = useSummaryLevel();
  const levels = [...new Set(industries.map(({ level }) => level))];
  return (
    <>
      <Heading title="Regulation by industry">
        A classifier estimates how likely each part is to concern an industry, and the part’s count is
        weighted by that. One part can concern many industries, so they do not add up to the total.
      </Heading>
      {latest === undefined ? (
        <Empty>
          These years were built with no classifier. Build them with <code>--model builtin</code> to get
          industries.
        </Empty>
      ) : (
        <>
          <Controls>
            <Search label="Search by name or code" />
            <Choice
              label="Detail"
              name="level"
              value={usualLevel}
              options={levels.map((level) => [level, `Level ${level}`])}
            />
            <Choice label="Classifiers" name="filtered" options={CLASSIFIERS} />
            <YearChoice label="Year" name="year" value={latest} />
            <MeasureChoice />
            <TitleChoice />
            <SmoothingChoice />
          </Controls>
          <LeagueTable
            kind="industry"
            year={given('year') ?? String(latest)}
            parameters={{ level: given('level') ?? usualLevel, ...picked('filtered') }}
          />
        </>
      )}
    </>
  );
}
