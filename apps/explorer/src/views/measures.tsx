import type { MeasuresRow } from '@regdata/query';
import type { VNode } from 'preact';
import { addressOf, given, picked } from '../address.js';
import { useAllRows, useCatalog, useRoute } from '../api.js';
import { Choice, Controls, SmoothingChoice, TitleChoice } from '../components/controls.js';
import { Heading } from '../components/heading.js';
import { marksOf } from '../components/marks.js';
import { Panel } from '../components/panel.js';
import { Ranking, ranked } from '../components/ranking.js';
import { Empty, Loaded } from '../components/states.js';
import { TrendFigure } from '../components/trend-figure.js';
import { LATER_MEASURES, type LaterMeasure } from '../later-measures.js';
import { agencyName, scopeName } from '../wording.js';

const AGENCIES_SHOWN = 25;

export function Measures(): VNode {
  const { years, agencies } = useCatalog();
  const latest = years.findLast(({ measures }) => measures)?.year;
  const measure = LATER_MEASURES.find(({ column }) => column === given('of')) ?? LATER_MEASURES[0]!;
  return (
    <>
      <Heading title="How complex the text is">
        The measures of later RegData releases: how many conditions and listed duties the text has, and how
        hard it is to read.
      </Heading>
      {latest === undefined ? (
        <Empty>
          These years were built without them. Build with <code>--measures</code> to get them.
        </Empty>
      ) : (
        <>
          <Controls>
            <Choice
              label="Measure"
              name="of"
              value={measure.column}
              options={LATER_MEASURES.map(({ column, name }) => [column, name])}
            />
            <Choice
              label="Agency"
              name="agency"
              options={[
                ['', 'All agencies'],
                ...agencies.filter(({ agency }) => agency).map(({ agency }) => [agency, agency] as const),
              ]}
            />
            <TitleChoice />
            <SmoothingChoice />
          </Controls>
          <ByYear measure={measure} />
          <ByAgency measure={measure} year={latest} />
        </>
      )}
    </>
  );
}

function ByYear({ measure: { column, name, meaning } }: { measure: LaterMeasure }): VNode {
  const catalog = useCatalog();
  const route = useRoute('measures/total', picked('agency', 'title'));
  return (
    <Panel title={`${name} by year`} subtitle={meaning} route={route}>
      <Loaded asked={useAllRows<MeasuresRow>(route)}>
        {(rows) => {
          const points = rows.flatMap((row) =>
            row[column] === null ? [] : { year: row.year, value: row[column], marks: marksOf(row) },
          );
          const explained = { view: 'changes', parameters: picked('agency', 'title') };
          return (
            <TrendFigure
              valueName={name}
              lines={points.length > 0 ? [{ name: scopeName(catalog), marks: [], points, explained }] : []}
            />
          );
        }}
      </Loaded>
    </Panel>
  );
}

function ByAgency({ measure: { column, name }, year }: { measure: LaterMeasure; year: number }): VNode {
  const route = useRoute('measures/agency', { year, ...picked('title') });
  return (
    <Panel title="Highest agencies" subtitle={`${name} in ${year}`} route={route}>
      <Loaded asked={useAllRows<MeasuresRow>(route)}>
        {(answer) => {
          const rows = ranked(
            answer.map((row) => ({
              key: row.agency!,
              name: agencyName(row.agency!),
              address: addressOf('measures', { agency: row.agency, ...picked('of', 'title') }),
              value: row[column] ?? 0,
              marks: marksOf({ smoothed_parts: row.smoothed_parts }),
            })),
          ).slice(0, AGENCIES_SHOWN);
          if (rows.length === 0) return <Empty>None in {year}.</Empty>;
          return <Ranking rows={rows} most={rows[0]!.value} nameHeading="Agency" valueHeading={name} />;
        }}
      </Loaded>
    </Panel>
  );
}
