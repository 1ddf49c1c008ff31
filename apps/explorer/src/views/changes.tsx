import type { ChangeStatus, ChangeSummary, Page, PartChange } from '@regdata/query';
import type { VNode } from 'preact';
import { addressOf, addressWith, allGiven, given, picked } from '../address.js';
import { useAnswer, useCatalog, useRoute } from '../api.js';
import {
  Controls,
  MeasureChoice,
  Pager,
  SmoothingChoice,
  TitleChoice,
  YearChoice,
} from '../components/controls.js';
import { Heading } from '../components/heading.js';
import { MarkNotes, Marks, marksOf } from '../components/marks.js';
import { KeyFigures, Panel } from '../components/panel.js';
import { SCOPE } from '../components/series-panel.js';
import { Empty, Loaded } from '../components/states.js';
import { agencyName, amount, citation, measureName, scopeName, signed } from '../wording.js';

type Answer = Page<PartChange> & ChangeSummary;

const ROWS = 25;
const STATUSES: Record<ChangeStatus, readonly [name: string, meaning: (years: ChangeSummary) => string]> = {
  added: ['Added', () => 'New parts'],
  removed: ['Removed', () => 'Parts that were repealed or renumbered'],
  changed: ['Changed', () => 'Parts whose text was amended'],
  moved_in: ['Moved in', () => 'Parts that another agency had'],
  moved_out: ['Moved out', () => 'Parts that went to another agency'],
  rescored: ['Rescored', () => 'The same text, scored by another model'],
  not_supplied: ['Not supplied', ({ to }) => `In a volume that ${to} lacks. This is no repeal.`],
  newly_supplied: ['Newly supplied', ({ from }) => `In a volume that ${from} lacks. This is no new rule.`],
  partly_supplied: ['Partly supplied', () => 'Parts that span volumes, of which a year lacks some'],
};

export function Changes(): VNode {
  const catalog = useCatalog();
  const years = catalog.years.map(({ year }) => year);
  const to = given('to') ?? years.at(-1)!;
  const from = given('from') ?? years.findLast((year) => year < Number(to)) ?? to;
  const route = useRoute('changes', {
    from,
    to,
    ...picked(...SCOPE, 'measure', 'status', 'offset'),
    limit: ROWS,
  });
  const asked = useAnswer<Answer>(years.length > 1 ? route : null);
  const isNarrowed = ['industry', 'agency', 'department'].some((name) => allGiven(name).length > 0);
  const trend = addressOf(isNarrowed ? 'trend' : 'overview', picked(...SCOPE));
  if (years.length === 1)
    return (
      <>
        <Heading title="What changed" />
        <Empty>Only {years[0]} is published, so there is nothing to compare it with.</Empty>
      </>
    );
  return (
    <>
      <Heading
        kicker={<a href={trend}>← {scopeName(catalog)}</a>}
        title={`What changed from ${from} to ${to}`}
      />
      <Controls>
        <YearChoice label="From" name="from" value={from} />
        <YearChoice label="To" name="to" value={to} />
        <MeasureChoice />
        <TitleChoice />
        <SmoothingChoice />
      </Controls>
      <Loaded asked={asked}>
        {(answer) => (
          <>
            <Summary answer={answer} />
            <Panel
              title="The parts behind it"
              subtitle={
                given('status') ? (
                  <a href={addressWith({ status: null, offset: null })}>Show parts of every kind</a>
                ) : (
                  'Changes in the law first, and the largest first'
                )
              }
              route={route}
            >
              {answer.total === 0 ? (
                <Empty>No part differs between these years.</Empty>
              ) : (
                <Parts answer={answer} />
              )}
            </Panel>
          </>
        )}
      </Loaded>
    </>
  );
}

function Summary({ answer }: { answer: Answer }): VNode {
  const { from, to, before, after, change, supply_change, statuses } = answer;
  const { industries } = useCatalog();
  const hasGaps = statuses.some(({ status }) => status.endsWith('supplied'));
  const figures = [
    { label: `${measureName()} in ${from}`, value: amount(before) },
    { label: `${measureName()} in ${to}`, value: amount(after) },
    { label: 'Change', value: signed(change) },
    ...(hasGaps ? [{ label: 'In volumes that both years have', value: signed(change - supply_change) }] : []),
  ];
  return (
    <>
      <KeyFigures figures={figures} />
      {hasGaps && (
        <p class="notice">
          <strong>The two years rest on different volumes.</strong> That accounts for {signed(supply_change)}{' '}
          of the change, which is no change in the law.
        </p>
      )}
      <MarkNotes
        marks={marksOf(industries.find(({ naics_code }) => naics_code === given('industry')) ?? {})}
      />
      {statuses.length > 0 && (
        <table aria-label="The change by kind">
          <thead>
            <tr>
              <th scope="col">Kind</th>
              <th scope="col" class="number">
                Parts
              </th>
              <th scope="col" class="number">
                Change
              </th>
            </tr>
          </thead>
          <tbody>
            {statuses.map(({ status, parts, change: sum }) => (
              <tr key={status}>
                <th scope="row">
                  <a
                    href={addressWith({ status, offset: null })}
                    aria-current={given('status') === status || undefined}
                  >
                    {STATUSES[status][0]}
                  </a>
                  <span class="detail beside">{STATUSES[status][1](answer)}</span>
                </th>
                <td class="number">{amount(parts)}</td>
                <td class="number">{signed(sum)}</td>
              </tr>
            ))}
          </tbody>
          <tfoot>
            <tr>
              <th scope="row">All</th>
              <td class="number">{amount(statuses.reduce((sum, { parts }) => sum + parts, 0))}</td>
              <td class="number">{signed(change)}</td>
            </tr>
          </tfoot>
        </table>
      )}
    </>
  );
}

function Parts({ answer: { rows, total, from, to } }: { answer: Answer }): VNode {
  const value = (row: PartChange, side: 'before' | 'after'): string =>
    row.status === (side === 'before' ? 'newly_supplied' : 'not_supplied') ? 'unknown' : amount(row[side]);
  return (
    <>
      <table>
        <thead>
          <tr>
            <th scope="col">Part</th>
            <th scope="col">Kind</th>
            <th scope="col" class="number wide-only">
              {from}
            </th>
            <th scope="col" class="number wide-only">
              {to}
            </th>
            <th scope="col" class="number">
              Change
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={citation(row)}>
              <th scope="row">
                <a
                  href={addressOf('part', {
                    title: row.title,
                    part: row.part,
                    from,
                    to,
                    ...picked('industry'),
                  })}
                >
                  {citation(row)}
                </a>
                <Marks marks={marksOf(row)} />
                <span class="detail beside">{agencyName(row.agency)}</span>
              </th>
              <td>
                <span class={`status ${row.status}`}>{STATUSES[row.status][0]}</span>
              </td>
              <td class="number wide-only">{value(row, 'before')}</td>
              <td class="number wide-only">{value(row, 'after')}</td>
              <td class="number">{signed(row.change)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <MarkNotes marks={rows.flatMap(marksOf)} />
      <Pager total={total} rows={ROWS} />
    </>
  );
}
