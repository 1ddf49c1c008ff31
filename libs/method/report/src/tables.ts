import { selectIndustries } from '@regdata/dataset';
import { type Configuration, METRICS, type GuideSummary, type Spread } from '@regdata/domain';
import { type Model, heaviestBigrams } from '@regdata/learning';
import { GUIDE_SCORES } from './guide-scores.js';
import { type Html, markup, table } from './html.js';

const METRIC_HEADINGS = ['F1', 'Precision', 'Recall', 'Accuracy', 'ROC-AUC', 'ROC-AUC at 50%'];
const BIGRAMS_SHOWN = 8;
const NAMES_SHOWN_OPEN = 15;

export const count = (value: number): string => value.toLocaleString('en-US');
export const score = (value: number | undefined): string => value?.toFixed(3) ?? '–';
export const spread = (value: Spread | undefined): string =>
  value ? `${score(value.mean)} ± ${score(value.deviation)}` : '–';

function median(values: readonly number[]): number | undefined {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted.length === 0
    ? undefined
    : (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

function describe({ kind, parameter }: Configuration): string {
  return kind === 'logit' ? `Logit, C = ${count(parameter)}` : `Forest, ${count(parameter)} trees`;
}

/** The guide's table 2 (normalised) or 3 (raw), with this model's figure before the guide's in each cell. */
export function medianTable({ industries }: GuideSummary, scale: 'normalised' | 'raw'): Html {
  const beside = (ours: string, guide: string): Html =>
    markup`<b>${ours}</b> <span class="guide">${guide}</span>`;
  const rows = GUIDE_SCORES.map((guide) => {
    const passing = selectIndustries(industries, { level: guide.level, isFiltered: true });
    const medians = METRICS.map((metric) => median(passing.map(({ scores }) => scores[scale][metric].mean)));
    return [
      guide.level,
      beside(count(passing.length), count(guide.industries)),
      ...medians.map((value, at) => beside(score(value), score(guide[scale][at]))),
    ];
  });
  const caption =
    scale === 'normalised'
      ? 'Table 2. Normalised median scores of filtered industries'
      : 'Table 3. Raw median scores of filtered industries';
  return table(caption, ['Digits', 'Industries', ...METRIC_HEADINGS], rows);
}

export function choiceTable({ levels, industries, isCustom }: GuideSummary): Html {
  const rows = levels.map(({ level, chosen, candidates }) => {
    const top = (kind: string): Spread | undefined =>
      candidates.filter((candidate) => candidate.kind === kind).sort((a, b) => b.f1.mean - a.f1.mean)[0]?.f1;
    const trained = selectIndustries(industries, { level, isFiltered: false });
    const passing = selectIndustries(industries, { level, isFiltered: true }).map(({ scores }) => scores);
    const medians = [
      passing.map(({ raw }) => raw.f1.mean),
      passing.flatMap(({ maskedF1 }) => maskedF1?.mean ?? []),
    ].map((values) => score(median(values)));
    return [
      level,
      describe(chosen),
      spread(top('logit')),
      spread(top('forest')),
      count(trained.length),
      count(passing.length),
      ...medians,
    ];
  });
  const headings = [
    isCustom ? 'Level' : 'Digits',
    'Chosen',
    'Top logit F1',
    'Top forest F1',
    'Trained',
    'Filtered',
    'Median F1, filtered',
    'With names masked',
  ];
  return table("Each level's model", headings, rows, [0, 1]);
}

export function labellingTable({ labelling }: GuideSummary): Html {
  const steps: [string, number][] = [
    ['Proposed and final rules read', labelling.read],
    ['Dropped: a second copy of a document', labelling.duplicates],
    ['Dropped: Small Business Administration or Office of Personnel Management', labelling.excludedAgencies],
    ['Dropped: names no industry', labelling.unmatched],
    ['Dropped: names over 2.5 standard deviations more than the mean', labelling.tooManyNames],
    ['Trainers', labelling.trainers],
  ];
  return table(
    'From rules to trainers',
    ['Step', 'Rules'],
    steps.map(([step, rules]) => [step, count(rules)]),
  );
}

export function nameTables({ names, labelling }: GuideSummary): Html {
  const rows = names.map(({ name, codes, trainers }) => [
    name,
    codes.join(', '),
    count(trainers),
    `${((100 * trainers) / labelling.trainers).toFixed(1)}%`,
  ]);
  const print = (caption: string, some: string[][]): Html =>
    table(caption, ['Name', 'Codes', 'Trainers', 'Share'], some, [0, 1]);
  const rest = rows.slice(NAMES_SHOWN_OPEN);
  return markup`${print('The names that labelled the most rules', rows.slice(0, NAMES_SHOWN_OPEN))}
${rest.length > 0 ? markup`<details><summary>The other ${count(rest.length)} names</summary>${print('Other names', rest)}</details>` : ''}`;
}

export function industryTables(model: Model): Html[] {
  const { levels, industries, isCustom } = model.summary;
  return levels.map(({ level }, order) => {
    const rows = selectIndustries(industries, { level, isFiltered: false }).map(
      ({ code, name, positives, scores, at }) => {
        const bigrams = heaviestBigrams(model, at, BIGRAMS_SHOWN).map(
          ({ bigram, weight }) =>
            markup`<span class="bigram">${bigram} <small>${weight.toPrecision(weight < 1 ? 2 : 3)}</small></span> `,
        );
        return [
          markup`<span class="code">${code}</span>`,
          name,
          count(positives),
          score(scores.raw.f1.mean),
          score(scores.maskedF1?.mean),
          scores.passesFilter ? 'passes' : 'fails',
          bigrams,
        ];
      },
    );
    const [summary, caption] = isCustom
      ? [`Level ${level}: ${count(rows.length)} categories`, `Categories of level ${level}`]
      : [`${level} digits: ${count(rows.length)} industries`, `${level}-digit industries`];
    const headings = [
      'Code',
      isCustom ? 'Category' : 'Industry',
      'Positives',
      'F1',
      'Masked',
      'Filter',
      'Heaviest bigrams',
    ];
    return markup`<details${order === 0 ? markup` open` : ''}><summary>${summary}</summary>${table(caption, headings, rows, [0, 1, 5, 6])}</details>`;
  });
}
