import { CHANGE_COLUMNS, type ChangeStatus, SENTENCE_CHANGE_COLUMNS, csvOf, rowsIn } from '@regdata/query';
import { columns, plural } from '@regdata/wording';
import type { Diff, DiffRequest, PartsDiff, SentencesDiff } from '@regdata/workflows';

export interface DiffView extends Omit<DiffRequest, 'from' | 'to'> {
  readonly top: number;
  readonly json?: boolean;
  readonly csv?: boolean;
}

export function printDiff(diff: Diff, options: DiffView): string {
  if (options.json) return JSON.stringify(diff, null, 2);
  const isOfParts = 'statuses' in diff;
  if (options.csv)
    return [...csvOf(rowsIn<object>(isOfParts ? CHANGE_COLUMNS : SENTENCE_CHANGE_COLUMNS, diff.rows))]
      .join('')
      .trimEnd();
  const lines = isOfParts ? partLines(diff, options) : sentenceLines(diff, options);
  const left = diff.rows.length - options.top;
  return [
    ...lines,
    ...(left > 0 ? ['', `${plural(left, 'more row')}: --top, --csv or --json shows them.`] : []),
  ]
    .map(withoutControls)
    .join('\n');
}

function partLines(diff: PartsDiff, { title, agency, department, industry, top }: DiffView): string[] {
  const digits = industry === undefined ? 0 : 2;
  const [amount, signed] = [formatter(digits, 'auto'), formatter(digits, 'exceptZero')];
  const scope = [
    title && `title ${title}`,
    agency,
    department,
    industry && `relevant to NAICS ${industry}`,
  ].filter(Boolean);
  const words = (status: ChangeStatus): string => status.replace('_', ' ');
  const shown = diff.rows.slice(0, top);
  const table = columns([
    ['part', 'status', diff.from, diff.to, 'change'].map(String),
    ...shown.map((row) => [
      `${row.title} CFR ${row.part}`,
      words(row.status),
      amount(row.before),
      amount(row.after),
      signed(row.change),
    ]),
  ]).map((line, at) =>
    at === 0 ? line : `${line}  ${shown[at - 1]!.agency}${shown[at - 1]!.smoothed ? ' (smoothed)' : ''}`,
  );
  return [
    `${[diff.measure === 'words' ? 'Words' : 'Restrictions', ...scope].join(', ')}: ${amount(diff.before)} in ${diff.from} and ${amount(diff.after)} in ${diff.to}, a change of ${signed(diff.change)}.`,
    ...(diff.statuses.some(({ status }) => status.endsWith('supplied'))
      ? [
          `${signed(diff.supply_change)} of that is from volumes that only one of the years has, and is no change in the law.`,
        ]
      : []),
    '',
    ...columns(
      diff.statuses.map(({ status, parts, change }) => [
        words(status),
        plural(parts, 'part'),
        signed(change),
      ]),
    ),
    ...(diff.rows.length === 0 ? ['No part differs.'] : []),
    ...(shown.length > 0 ? ['', ...table] : []),
  ];
}

function sentenceLines(diff: SentencesDiff, { title, part, top }: DiffView): string[] {
  const signed = formatter(0, 'exceptZero');
  const state = (count: number | null, year: number): string =>
    `${count === null ? (diff.not_supplied.includes(year) ? 'not supplied' : 'no such part') : plural(count, 'restriction')} in ${year}`;
  const cut = diff.before !== null && diff.after !== null ? diff.not_supplied : [];
  return [
    `${title!} CFR ${part!}: ${state(diff.before, diff.from)} and ${state(diff.after, diff.to)}.`,
    ...cut.map(
      (year) =>
        `It spans volumes, and ${year} lacks one of them: sentences in that volume only seem to come or go.`,
    ),
    ...(diff.rows.length === 0 && diff.not_supplied.length === 0
      ? ['No sentence with a restriction came or went.']
      : []),
    ...diff.rows
      .slice(0, top)
      .flatMap(({ section, status, change, before, after }) => [
        '',
        `${section || 'Before the first section'}: ${status} (${signed(change)})`,
        ...(before === null ? [] : [`- ${before}`]),
        ...(after === null ? [] : [`+ ${after}`]),
      ]),
  ];
}

function formatter(digits: number, signDisplay: 'auto' | 'exceptZero'): (value: number) => string {
  const format = new Intl.NumberFormat('en-US', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
    signDisplay,
  });
  return (value) => format.format(value);
}

/**
 * Replaces control characters. The text comes from users' files, and must not send escape sequences to the terminal.
 */
function withoutControls(line: string): string {
  return line.replace(/\p{Cc}/gu, '\ufffd');
}
