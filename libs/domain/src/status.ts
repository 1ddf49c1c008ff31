import * as z from 'zod';
import { deadLetterSchema } from './dead-letter.js';
import { countSchema, idSchema, publicationSchema } from './schemas.js';

const faultsSchema = z.array(z.object({ name: z.string(), cause: z.string() }));
const stepProgressSchema = z.object({ step: z.string(), done: countSchema, total: countSchema });

const trainingSizeSchema = z.object({
  trainers: countSchema,
  bigrams: countSchema,
  classes: countSchema.describe('The industries or categories that can be trained'),
  labelSets: countSchema.describe('Classes with the same labels count once'),
});

export const volumeStatusSchema = z.object({
  state: z.enum(['splitting', 'split', 'failed']),
  cause: z.string().nullable(),
});

export const modelStatusSchema = z.object({
  modelId: idSchema,
  state: z.enum(['training', 'trained', 'failed']),
  progress: stepProgressSchema.nullable(),
  found: trainingSizeSchema.optional().describe('What the training has to fit, once its rules are read'),
  cause: z.string().nullable(),
  faults: faultsSchema.describe('The rule files that cannot be read'),
});

export const yearStatusSchema = z.object({
  year: z.int(),
  editionId: idSchema,
  modelId: idSchema.nullable(),
  state: z.enum(['splitting', 'waiting-for-model', 'measuring', 'publishing', 'published', 'failed']),
  volumes: z.object({ total: countSchema, split: countSchema }),
  batches: z.object({ total: countSchema, measured: countSchema, classified: countSchema }),
  faults: faultsSchema.describe('Why it failed: volumes that cannot be split, or its model'),
  publication: publicationSchema
    .pick({ revision: true, complete: true, totals: true })
    .nullable()
    .describe("What can be downloaded now. Until the state is published, it is an earlier edition's."),
});

export const statusSchema = z.object({
  volumes: z.object({
    submitted: countSchema,
    waiting: countSchema,
    faults: faultsSchema.describe(
      'Volumes that cannot be split, unless a sound one has the same name and year',
    ),
  }),
  models: z.array(modelStatusSchema),
  years: z.array(yearStatusSchema),
  deadLetters: z.array(deadLetterSchema).describe('Those that are neither replayed nor discarded'),
});

export type StepProgress = z.infer<typeof stepProgressSchema>;
export type TrainingSize = z.infer<typeof trainingSizeSchema>;
export type VolumeStatus = z.infer<typeof volumeStatusSchema>;
export type ModelStatus = z.infer<typeof modelStatusSchema>;
export type YearStatus = z.infer<typeof yearStatusSchema>;
export type Status = z.infer<typeof statusSchema>;
