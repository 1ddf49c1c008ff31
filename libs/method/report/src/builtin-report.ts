import { selectIndustries } from '@regdata/dataset';
import {
  BUILTIN_NOTICE,
  type BuiltinSummary,
  type LevelEvaluation,
  NAICS_LEVELS,
  type Ratio,
} from '@regdata/domain';
import { calibrationChart } from './charts.js';
import { type Html, markup, table } from './html.js';
import { reportPage } from './page.js';
import { count, score, spread } from './tables.js';

export function builtinReport(summary: BuiltinSummary): string {
  const { name, sources, heldOut } = summary.builtin;
  const passing = summary.industries.filter(({ scores }) => scores.passesFilter).length;
  return reportPage(markup`<p>This is the built-in model <b>${name}</b>, for the ${summary.vintage ?? ''} NAICS. <b>${BUILTIN_NOTICE}</b></p>
<p>It learned from ${count(sources.parts)} parts of the CFR, ${count(sources.rulemakings)} abstracts of rulemakings, ${count(sources.listedTerms)} listed terms, and Census's description of each industry.
It scores all ${count(summary.industries.length)} industries, of which ${count(passing)} pass the filter. The package's <code>docs/builtin-model.md</code> has its method and its known failures.</p>

<h2>On titles that it had not seen</h2>
<p>Each test part was scored by a model that had no label and no word statistic from that part's title. The labels are model-labelled too, and may share its blind spots.</p>
${heldOutTable(heldOut)}
<div class="charts">${calibrationChart({ levels: heldOut })}</div>

<h2>Industries</h2>
<p>These scores are over all labelled parts and rulemakings, each held out with its title. An industry passes the filter when its normalised F1, less one standard error, is above 0.5.
One with under five positives has no evidence, and fails.</p>
${NAICS_LEVELS.map((level) => industryTable(summary, level))}
<p><small>Training set checksum: <code>${summary.trainingSetChecksum}</code></small></p>`);
}

function heldOutTable(levels: readonly LevelEvaluation[]): Html {
  const share = ({ count: some, of }: Ratio): Html =>
    markup`${((100 * some) / of).toFixed(1)}% <small>of ${count(of)}</small>`;
  return table(
    'Test parts',
    [
      'Digits',
      'Top industry right',
      'One of top three right',
      'Scores above 0.5 that are right',
      'Parts with a right one above 0.5',
      'Housekeeping with any above 0.5',
    ],
    levels.map(({ level, top1, top3, precision, recall, alarms }) => [
      level,
      ...[top1, top3, precision, recall, alarms].map(share),
    ]),
  );
}

function industryTable({ industries }: BuiltinSummary, level: number): Html {
  const rows = selectIndustries(industries, { level, isFiltered: false }).map(
    ({ code, name, positives, scores }) => {
      const raw = scores.folds > 0 ? scores.raw : undefined;
      return [
        markup`<span class="code">${code}</span>`,
        name,
        count(positives),
        spread(raw?.f1),
        score(raw?.precision.mean),
        score(raw?.recall.mean),
        scores.passesFilter ? 'passes' : raw ? 'fails' : 'fails: no evidence',
      ];
    },
  );
  const headings = ['Code', 'Industry', 'Positives', 'F1', 'Precision', 'Recall', 'Filter'];
  return markup`<details${level === 2 ? markup` open` : ''}><summary>${level} digits: ${count(rows.length)} industries</summary>${table(`${level}-digit industries`, headings, rows, [0, 1, 6])}</details>`;
}
