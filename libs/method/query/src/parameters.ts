import { FIRST_EDITION_YEAR, LAST_EDITION_YEAR, idSchema } from '@regdata/domain';
import * as z from 'zod';

export const MEASURES = ['restrictions', 'words'] as const;
export type Measure = (typeof MEASURES)[number];

export const SERIES = [
  'total',
  'agency',
  'department',
  'industry',
  'industry-agency',
  'industry-department',
] as const;
export type SeriesName = (typeof SERIES)[number];

export const DEFAULT_PAGE_ROWS = 1000;
const MAX_PAGE_ROWS = 10_000;
const LAST_TITLE = 50;

function whole(least: number, most: number): z.ZodType<number, string> {
  const fault = `It must be a whole number from ${least} to ${most}`;
  return z
    .string(fault)
    .regex(/^\d{1,15}$/, fault)
    .transform(Number)
    .refine((value) => value >= least && value <= most, fault);
}

/** A parameter that can be given several times. */
function repeated(item: z.ZodString): z.ZodType<string[], string | string[]> {
  return z.union([item, z.array(item)], 'It must be short text').transform((given) => [given].flat());
}

function numbers(least: number, most: number, example: string): z.ZodType<number[], string | string[]> {
  return repeated(z.string()).transform((given, context) => {
    const found = new Set<number>();
    for (const item of given.flatMap((list) => list.split(','))) {
      const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(item) ?? [];
      const [from, to] = [Number(first), Number(last)];
      if (!(least <= from && from <= to && to <= most)) {
        context.addIssue(`It must be numbers or ranges from ${least} to ${most}, such as ${example}`);
        return z.NEVER;
      }
      for (let value = from; value <= to; value++) found.add(value);
    }
    return [...found];
  });
}

function flag(description: string): z.ZodType<boolean, string | undefined> {
  return z
    .enum(['true', 'false'], 'It must be true or false')
    .default('true')
    .transform((given) => given === 'true')
    .describe(description);
}

const name = z.string('It must be given once').max(500);
const year = whole(FIRST_EDITION_YEAR, LAST_EDITION_YEAR);
const measure = z.enum(MEASURES);
const industry = name.optional().describe("Weigh each part by its relevance to this industry's code");

const release = {
  revision: idSchema.optional().describe('Ask the dataset as it was at this revision. Default: the latest.'),
};
const basis = {
  ...release,
  smoothed: flag("false gives each year's own text, where smoothing has put an earlier year's in its place"),
};
const table = {
  format: z.enum(['json', 'csv']).default('json'),
  limit: whole(1, MAX_PAGE_ROWS)
    .optional()
    .describe(
      `Rows in a page, up to ${MAX_PAGE_ROWS}. Default: ${DEFAULT_PAGE_ROWS} in JSON, and all in CSV.`,
    ),
  offset: whole(0, Number.MAX_SAFE_INTEGER).optional().describe('Rows to pass over'),
};
const scope = {
  title: numbers(1, LAST_TITLE, '21,40-42').optional().describe('CFR titles, such as 21,40-42'),
  agency: repeated(name).optional().describe('A name as in the catalog. Repeat it for several.'),
  department: repeated(name)
    .optional()
    .describe('A name as in the catalog, or empty for independent agencies. Repeat it for several.'),
};
const industries = {
  level: whole(1, 99).optional().describe('Only industries of this level: NAICS digits'),
  filtered: flag('false adds the industries whose classifiers fail the filter'),
};

export const catalogQuery = z.strictObject(release);

export const seriesPath = z.strictObject({ by: z.enum(SERIES) });
export const seriesQuery = z.strictObject({
  year: numbers(FIRST_EDITION_YEAR, LAST_EDITION_YEAR, '1997,2010-2020')
    .optional()
    .describe('Years, such as 1997,2010-2020'),
  ...scope,
  industry: repeated(name)
    .transform((given) => given.flatMap((list) => list.split(',')))
    .optional()
    .describe('Codes, such as 311,31-33'),
  ...industries,
  measure: measure.optional().describe('Default: both'),
  ...basis,
  ...table,
});

export const measuresPath = z.strictObject({ by: z.enum(['total', 'agency', 'department']) });
export const measuresQuery = seriesQuery.omit({ industry: true, level: true, filtered: true, measure: true });

export const partsQuery = z.strictObject({
  year: year.optional().describe('Default: the latest'),
  ...scope,
  industry,
  measure: measure.default('restrictions').describe('What to rank by'),
  ...basis,
  ...table,
});

export const CHANGE_STATUSES = [
  'added',
  'removed',
  'changed',
  'moved_in',
  'moved_out',
  'rescored',
  'not_supplied',
  'newly_supplied',
  'partly_supplied',
] as const;

export const changesQuery = z.strictObject({
  from: year,
  to: year,
  ...scope,
  industry,
  measure: measure.default('restrictions'),
  status: repeated(z.string())
    .transform((given) => given.flatMap((list) => list.split(',')))
    .pipe(z.array(z.enum(CHANGE_STATUSES)))
    .optional()
    .describe(`Only rows of these: ${CHANGE_STATUSES.join(', ')}. The summary stays whole.`),
  ...basis,
  ...table,
});

export const partPath = z.strictObject({
  title: whole(1, LAST_TITLE),
  part: name
    .min(1)
    .describe('As printed, such as 101, 1c or 50-201; with another unit, as /v1/parts names it'),
});
const partYear = year.optional().describe('Default: the latest that has the part');
export const partQuery = z.strictObject({
  year: partYear,
  ...industries,
  top: whole(0, MAX_PAGE_ROWS).optional().describe('How many industries to give. Default: 10.'),
  ...basis,
});
export const historyQuery = z.strictObject({ ...basis, ...table });
export const sentencesQuery = z.strictObject({ from: year, to: year, ...basis, ...table });
export const textQuery = z.strictObject({
  year: partYear,
  industry: name.optional().describe("Mark the classifier's evidence for this industry's code"),
  page: whole(1, 1e6).optional().describe('Default: the first'),
  at: whole(0, 1e10).optional().describe('Give the page that holds this place, and mark its sentence'),
  format: z
    .enum(['json', 'text', 'csv'])
    .default('json')
    .describe('text is the whole part as it was counted, and csv its sentences with restrictions'),
  ...basis,
});

export const eventsQuery = z.strictObject({
  after: z.string().optional().describe('As the header Last-Event-ID, which wins. 0 gives every event.'),
});

export type SeriesQuery = z.output<typeof seriesQuery>;
export type MeasuresQuery = z.output<typeof measuresQuery>;
export type PartsQuery = z.output<typeof partsQuery>;
export type ChangesQuery = z.output<typeof changesQuery>;
export type PartPath = z.output<typeof partPath>;
export type PartQuery = z.output<typeof partQuery>;
export type HistoryQuery = z.output<typeof historyQuery>;
export type SentencesQuery = z.output<typeof sentencesQuery>;
export type TextQuery = z.output<typeof textQuery>;
export type Scope = Pick<SeriesQuery, 'title' | 'agency' | 'department'>;
export type Paging = Pick<SeriesQuery, 'format' | 'limit' | 'offset'>;
