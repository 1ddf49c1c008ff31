import type { Page, SentenceChange, SentenceSummary } from '@regdata/query';
import { diffWords } from 'diff';
import type { VNode } from 'preact';
import { addressOf, picked } from '../address.js';
import { useAnswer, useRoute } from '../api.js';
import { plural, signed } from '../wording.js';
import { Pager } from './controls.js';
import { Panel } from './panel.js';
import { Empty, Loaded } from './states.js';

const ROWS = 20;
/** The limit on a word diff's edits. Diffing takes quadratic time, and a "sentence" can be a whole table. */
const MAX_EDITS = 400;

export function SentenceChanges({ path, from, to }: { path: string; from: number; to: number }): VNode {
  const route = useRoute(`${path}/changes`, { from, to, limit: ROWS, ...picked('offset') });
  const asked = useAnswer<Page<SentenceChange> & SentenceSummary>(route);
  return (
    <Panel
      title="Sentences that came and went"
      subtitle={`Those with restrictions, from ${from} to ${to}`}
      route={route}
    >
      <Loaded asked={asked}>
        {({ rows, total, before, after, not_supplied: lacking }) => {
          if (lacking.length > 0 && (before === null || after === null))
            return (
              <Empty>
                The volume that would hold this part in {lacking.join(' and ')} was not supplied, so there is
                nothing to compare. That is no {after === null ? 'repeal' : 'new rule'}.
              </Empty>
            );
          if (total === 0) return <Empty>No sentence with a restriction came or went.</Empty>;
          return (
            <>
              {lacking.length > 0 && (
                <p class="notice">
                  This part spans volumes, and {lacking.join(' and ')} lacks one of them. Sentences in that
                  volume only seem to come or go.
                </p>
              )}
              <p>
                These {plural(total, 'change')} add up to{' '}
                <strong>{signed((after ?? 0) - (before ?? 0))}</strong> restrictions.
              </p>
              <ol class="sentences">
                {rows.map((row) => (
                  <Sentence key={[row.before_at, row.after_at].join()} row={row} from={from} to={to} />
                ))}
              </ol>
              <Pager total={total} rows={ROWS} />
            </>
          );
        }}
      </Loaded>
    </Panel>
  );
}

function Sentence({ row, from, to }: { row: SentenceChange; from: number; to: number }): VNode {
  const places = [
    [from, row.before_at],
    [to, row.after_at],
  ] as const;
  return (
    <li class={row.status}>
      <p class="sentence-head">
        <strong>{row.section || 'Before the first section'}</strong>
        <span class={`status ${row.status}`}>{row.status}</span>
        {row.change !== 0 && <span>{signed(row.change)}</span>}
        {places.map(
          ([year, at]) =>
            at !== null && (
              <a key={year} href={addressOf('text', { ...picked('title', 'part', 'industry'), year, at })}>
                Read it in the {year} text
              </a>
            ),
        )}
      </p>
      <p class="law">
        <Wording {...row} />
      </p>
    </li>
  );
}

function Wording({ before, after }: SentenceChange): VNode {
  if (before === null || after === null) return <>{before ?? after}</>;
  const pieces = diffWords(before, after, { maxEditLength: MAX_EDITS }) ?? [
    { value: before, removed: true, added: false },
    { value: after, removed: false, added: true },
  ];
  return (
    <>
      {pieces.map(({ value, added, removed }, at) =>
        added ? <ins key={at}>{value}</ins> : removed ? <del key={at}>{value}</del> : value,
      )}
    </>
  );
}
