import { METRICS, NAICS_LEVELS, RESTRICTION_TERMS } from '@regdata/domain';

/** A column, as Frictionless's Table Schema describes one. */
export interface Field {
  readonly name: string;
  readonly type: 'integer' | 'number' | 'string' | 'boolean';
  readonly description: string;
}

export interface Table {
  readonly path: string;
  readonly description: string;
  readonly fields: readonly Field[];
  readonly primaryKey?: readonly string[];
}

const integer = (name: string, description: string): Field => ({ name, type: 'integer', description });
const number = (name: string, description: string): Field => ({ name, type: 'number', description });
const string = (name: string, description: string): Field => ({ name, type: 'string', description });

const YEAR = integer('year', 'Year of the annual edition');
const TITLE = integer('title', 'CFR title, 1 to 50');
const PART = string('part', 'Part number as printed, such as 21, 1c or 50-201');
const AGENCY = string('agency', 'Name as printed in the Table of CFR Titles and Chapters');
const ATTRIBUTION = [
  AGENCY,
  integer('agency_id', 'OMB agency code × 100 + OMB bureau code'),
  string('department', 'Executive department that holds the agency, if any'),
  integer('department_id', 'OMB agency code'),
];
const COUNTS = [
  integer('words', 'Number of words'),
  ...RESTRICTION_TERMS.map((term) => integer(term, `Occurrences of "${term}"`)),
  integer('restrictions', 'Sum of the restriction terms'),
];
const INDUSTRY = [
  string('naics_code', 'NAICS code; three sectors are ranges, such as 31-33'),
  string('naics_description', 'NAICS title'),
];

export const METADATA: Table = {
  path: 'metadata.csv',
  description: "Agency, words and restrictions of each part (the guide's table 4)",
  fields: [YEAR, TITLE, PART, ...ATTRIBUTION, ...COUNTS],
  primaryKey: ['year', 'title', 'part'],
};

export const AGENCY_EXTRACT: Table = {
  path: 'agency_extract.csv',
  description:
    "Yearly sums by agency (the guide's table 6). Parts with no agency are summed under an empty name.",
  fields: [YEAR, ...ATTRIBUTION, ...COUNTS],
};

export const COVERAGE: Table = {
  path: 'coverage.csv',
  description:
    'What each year rests on: files read or unread, volumes missing, and parts with no agency or id',
  fields: [
    YEAR,
    TITLE,
    integer('volume', 'Volume of the title'),
    PART,
    string(
      'status',
      'read, duplicate, unread, missing, unconfirmed, format_change, note, no_agency or no_agency_id',
    ),
    string('file', 'Name of the input file'),
    string('format', 'gpo-text, annual-xml, part-xml, ecfr-xml, ocr-text or scan'),
    AGENCY,
    string('detail', 'The cause or the basis, in words'),
  ],
};

export const SMOOTHING: Table = {
  path: 'smoothing.csv',
  description:
    "The parts whose text is an earlier year's, with the raw counts that they would otherwise have",
  fields: [
    YEAR,
    TITLE,
    PART,
    string('fault', 'missing, smaller, larger or merged'),
    integer('from_year', 'The year whose text stands in'),
    string('confirmed_by', 'The later year that shows the fault did not last, or eCFR'),
    number('share_of_parts', "Share of the year's parts that are repaired"),
    integer('words', 'Words, as in metadata.csv'),
    integer('restrictions', 'Restrictions, as in metadata.csv'),
    ...COUNTS.map(({ name, description }) =>
      integer(`raw_${name}`, `${description} in the year's own text; empty if it has none`),
    ),
  ],
  primaryKey: ['year', 'title', 'part'],
};

/** The industries of one level that a pair of files holds: those that pass the filter, or all that were trained. */
export interface IndustrySelection {
  readonly level: number;
  readonly isFiltered: boolean;
}

export const INDUSTRY_SELECTIONS: readonly IndustrySelection[] = [true, false].flatMap((isFiltered) =>
  NAICS_LEVELS.map((level) => ({ level, isFiltered })),
);

function industryFile(
  { level, isFiltered }: IndustrySelection,
  kind: string,
  subject: string,
): Pick<Table, 'path' | 'description'> {
  const name = `naics_${level}digit_${kind}`;
  return isFiltered
    ? {
        path: `${name}.csv`,
        description: `${subject}, for the ${level}-digit industries that pass the filter`,
      }
    : {
        path: `unfiltered/${name}_unfiltered.csv`,
        description: `${subject}, for all trained ${level}-digit industries, however weak`,
      };
}

export function relevanceTable(selection: IndustrySelection): Table {
  return {
    ...industryFile(selection, 'relevance', "Relevance of each part (the guide's table 5)"),
    fields: [
      YEAR,
      TITLE,
      PART,
      ...INDUSTRY,
      number('relevance', 'Probability that the part is relevant to the industry'),
    ],
    primaryKey: ['year', 'title', 'part', 'naics_code'],
  };
}

export function industryExtractTable(selection: IndustrySelection): Table {
  return {
    ...industryFile(selection, 'extract', "Yearly sums (the guide's table 7)"),
    fields: [
      YEAR,
      ...INDUSTRY,
      number('industry-relevant restrictions', 'Relevance × restrictions, summed over parts'),
      number('industry-relevant words', 'Relevance × words, summed over parts'),
    ],
    primaryKey: ['year', 'naics_code'],
  };
}

const spread = (name: string, subject: string): Field[] => [
  number(`${name}_mean`, `${subject}: mean over the folds`),
  number(`${name}_sd`, `${subject}: standard deviation over the folds`),
];

export const CLASSIFIER_SCORES: Table = {
  path: 'classifier_scores.csv',
  description:
    "Cross-validated scores of each industry (the guide's table 1), or why it could not be trained",
  fields: [
    integer('level', 'NAICS digits'),
    ...INDUSTRY,
    integer('positives', 'Trainers labelled with the industry'),
    {
      name: 'passes_filter',
      type: 'boolean',
      description: 'Whether normalised F1, less one standard deviation, is above 0.5',
    },
    string('untrained_reason', 'Why the industry has no classifier; empty if it has one'),
    string('estimator', 'logit or forest'),
    number('parameter', 'C for a logit, the number of trees for a forest'),
    integer('folds', 'Folds that could score the industry'),
    ...METRICS.flatMap((metric) => spread(metric, metric)),
    ...METRICS.flatMap((metric) => spread(`normalised_${metric}`, `Normalised ${metric}`)),
    ...spread('masked_f1', 'F1 with the matched names removed from the held-out rules'),
  ],
  primaryKey: ['naics_code'],
};

export const CLASSIFIER_LABELS: Table = {
  path: 'classifier_labels.csv',
  description: 'The industry names, and cited codes, that labelled the trainers',
  fields: [
    string('name', 'The name in lower case, or "NAICS" and a cited code'),
    string('naics_codes', 'The industries that bear the name, separated by spaces'),
    integer('trainers', 'Trainers that hold it'),
  ],
  primaryKey: ['name'],
};

export const CLASSIFIER_REPORT = {
  path: 'classifier_report.html',
  description: "The classifier's scores, tuning, calibration and heaviest bigrams",
};

/** The tables that have rows for each year. */
export function yearlyTables(hasModel: boolean): Table[] {
  const selections = hasModel ? INDUSTRY_SELECTIONS : [];
  return [
    METADATA,
    AGENCY_EXTRACT,
    ...selections.map(relevanceTable),
    ...selections.map(industryExtractTable),
    SMOOTHING,
    COVERAGE,
  ];
}

/** Every file that a dataset can have, but its descriptor. */
export const DATASET_PATHS: readonly string[] = [
  ...yearlyTables(true),
  CLASSIFIER_SCORES,
  CLASSIFIER_LABELS,
  CLASSIFIER_REPORT,
].map(({ path }) => path);
