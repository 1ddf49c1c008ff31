import {
  BUILTIN_NAMES,
  FIRST_EDITION_YEAR,
  LAST_EDITION_YEAR,
  UNITS,
  VOLUME_FORMATS,
  checkedTerms,
  countSchema,
  deadLetterSchema,
  idSchema,
  modelStatusSchema,
} from '@regdata/domain';
import * as z from 'zod';

const LARGEST_C = 1e6;
const year = z.int().min(FIRST_EDITION_YEAR).max(LAST_EDITION_YEAR);
const fileName = z.string().min(1).max(500).describe("The file's name, without folders");

export const uploadQuery = z.strictObject({
  name: fileName,
  sha256: idSchema
    .optional()
    .describe(
      'With a body, it is checked. With none, the file that was uploaded before is used, or 404 is answered.',
    ),
});
export const volumeQuery = uploadQuery.extend({
  year: z.coerce
    .number()
    .pipe(year)
    .optional()
    .describe("The edition year. Default: from GPO's file name, else from the content."),
  title: z.coerce
    .number()
    .int()
    .min(1)
    .max(50)
    .optional()
    .describe('The CFR title, for a file that does not say'),
});

export const yearQuery = volumeQuery.pick({ year: true });

export const sourceSchema = z.object({
  id: idSchema.describe('SHA-256'),
  name: fileName,
  bytes: countSchema,
});
/**
 * A reference to an uploaded file. Other fields are ignored, so that a client can send back an upload's whole
 * response.
 */
const uploaded = sourceSchema.pick({ id: true, name: true });

export const volumeSchema = z.object({
  id: idSchema,
  format: z.enum(VOLUME_FORMATS),
  year,
  yearFrom: z.enum(['option', 'file name', 'content']),
  title: z.int(),
  volume: z.int().nullable(),
  scope: z.string().nullable(),
  titleDoubt: z.string().optional().describe('Set where its cover, headings and name give different titles'),
  ownYear: z.int().optional().describe('The year in its name or metadata, where a year was given for it'),
  isFragment: z.literal(true).optional().describe('Set where it has only some parts of a volume'),
  source: sourceSchema,
});

const unreadFile = z.strictObject({
  name: z.string(),
  cause: z.string(),
  year: z.int().nullable(),
  title: z.int().nullable(),
  volume: z.int().nullable(),
});

const analysis = z
  .strictObject({
    terms: z.array(z.string()).transform((terms, context) => {
      try {
        return checkedTerms(terms);
      } catch (error) {
        context.addIssue((error as Error).message);
        return z.NEVER;
      }
    }),
    unit: z.enum(UNITS),
    measures: z.boolean(),
  })
  .partial()
  .optional();

const NO_MODEL = `It must be the id of a model, or a built-in one: ${BUILTIN_NAMES.join(', ')}`;
const modelChoice = z.string().regex(new RegExp(`^(?:[0-9a-f]{64}|${BUILTIN_NAMES.join('|')})$`), NO_MODEL);
const MODEL_CHOICE = `The id of a model, which may still be in training, or one of ${BUILTIN_NAMES.join(' and ')}`;

export const sealRequest = z.strictObject({
  volumes: z.array(idSchema).min(1).describe('Ids of submitted volumes, of any years'),
  modelId: modelChoice.nullable().default(null).describe(MODEL_CHOICE),
  ombId: idSchema.nullable().default(null),
  analysis: analysis.describe("Other terms, another unit, or the later measures. Default: the guide's."),
  smooth: z.boolean().default(true).describe('Whether to repair faults of the source from the years around'),
  strict: z
    .boolean()
    .optional()
    .describe('Seal nothing if a volume disagrees with itself. All must be split by then.'),
  ecfr: z
    .array(idSchema)
    .default([])
    .describe('Ids of submitted eCFR titles, as the later neighbour of the newest year'),
  unread: z
    .array(unreadFile)
    .default([])
    .describe('Files left out. Their years are published as incomplete.'),
});

export const addRequest = z
  .strictObject({
    volumes: z
      .array(idSchema)
      .default([])
      .describe('Ids of submitted volumes. Each replaces the stored one of the same year, title and number.'),
    replaceYears: z
      .boolean()
      .optional()
      .describe("Whether to drop all other stored volumes of these volumes' years"),
    ecfr: z
      .array(idSchema)
      .default([])
      .describe('Ids of submitted eCFR titles. Each replaces the stored title of the same number.'),
    strict: sealRequest.shape.strict,
    unread: sealRequest.shape.unread,
  })
  .refine(({ volumes, ecfr }) => volumes.length + ecfr.length > 0, 'Give volumes or ecfr');

export const rescoreRequest = z.strictObject({
  modelId: modelChoice.optional().describe(`${MODEL_CHOICE}. Default: the latest year's.`),
  analysis: analysis.describe("What is to differ from the latest year's"),
  years: z.array(year).min(1).optional().describe('Default: every sealed year'),
});

export const editionsSchema = z.array(
  z.object({
    id: idSchema,
    year,
    volumes: z.array(volumeSchema),
    unread: z.array(unreadFile),
    lenders: z
      .array(z.object({ year, splitIds: z.array(idSchema) }))
      .describe('Years that may lend their agency tables'),
    modelId: idSchema.nullable(),
    ombId: idSchema.nullable(),
    smoothing: z
      .looseObject({})
      .nullable()
      .optional()
      .describe('The years that it is compared with; null if it is not smoothed'),
    formatChanges: z.array(z.looseObject({})).optional(),
    analysis: z.looseObject({}).optional().describe("Absent where it is the guide's"),
    readerVersion: z.int().optional(),
  }),
);

export const trainingRequest = z
  .strictObject({
    rules: z.array(uploaded).describe('Answers of /v1/rules, or with labels of /v1/documents'),
    labels: z
      .array(z.array(z.string().min(1)))
      .optional()
      .describe('For each of rules, the codes or names of its categories'),
    labelsFile: uploaded
      .optional()
      .describe('The answer of /v1/documents for the file that the labels came from'),
    categories: uploaded
      .optional()
      .describe('The source in an answer of /v1/category-lists, in place of naics'),
    naics: uploaded
      .optional()
      .describe('The source in an answer of /v1/naics-lists. Default: the packaged 2017 list.'),
    settings: z
      .strictObject({
        blacklist: z.array(z.string()),
        labelByCodes: z.boolean(),
        estimators: z.array(z.enum(['logit', 'forest'])).min(1),
        cValues: z.array(z.number().positive().max(LARGEST_C)).min(1).max(100),
        seed: z
          .int()
          .min(0)
          .max(2 ** 31 - 1),
      })
      .partial()
      .default({})
      .describe('The training options of the command line'),
  })
  .refine(({ rules, labels }) => (labels ?? rules).length === rules.length, {
    path: ['labels'],
    error: 'It must have one list of labels for each item of rules',
  })
  .refine(({ naics, categories }) => !(naics && categories), {
    path: ['categories'],
    error: 'It cannot be given together with naics',
  });

export const modelAnswer = z.object({ modelId: idSchema });
export const ombAnswer = z.object({ ombId: idSchema });
export const naicsAnswer = z.object({
  source: sourceSchema,
  taxonomy: z.looseObject({ vintage: z.string().nullable() }),
});
export const trainingAnswer = modelStatusSchema.extend({
  result: z
    .looseObject({})
    .nullable()
    .describe("Once it has ended: the model's summary and checksum, or the faults by source id"),
});
export const deadLettersSchema = z.array(deadLetterSchema);
export const lettersRequest = z.strictObject({ ids: z.array(idSchema).min(1) });
export const serverSchema = z.object({ maxUploadBytes: countSchema, methodVersion: z.int() });
