import { NAICS_LEVELS, RESTRICTION_TERMS } from '@regdata/domain';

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
    string('status', 'read, duplicate, unread, missing, note, no_agency or no_agency_id'),
    string('file', 'Name of the input file'),
    string('format', 'gpo-text, annual-xml, part-xml or ecfr-xml'),
    AGENCY,
    string('detail', 'The cause or the basis, in words'),
  ],
};

export function relevanceTable(level: number): Table {
  return {
    path: `naics_${level}digit_relevance.csv`,
    description: `Relevance of each part to each ${level}-digit industry (the guide's table 5)`,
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

export function industryExtractTable(level: number): Table {
  return {
    path: `naics_${level}digit_extract.csv`,
    description: `Yearly sums by ${level}-digit industry (the guide's table 7)`,
    fields: [
      YEAR,
      ...INDUSTRY,
      number('industry-relevant restrictions', 'Relevance × restrictions, summed over parts'),
      number('industry-relevant words', 'Relevance × words, summed over parts'),
    ],
    primaryKey: ['year', 'naics_code'],
  };
}

/** The tables that have rows for each year. */
export function yearlyTables(hasModel: boolean): Table[] {
  const levels = hasModel ? NAICS_LEVELS : [];
  return [
    METADATA,
    AGENCY_EXTRACT,
    ...levels.map(relevanceTable),
    ...levels.map(industryExtractTable),
    COVERAGE,
  ];
}
