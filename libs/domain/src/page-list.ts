import * as z from 'zod';
import { idSchema } from './schemas.js';

/** A volume that was scanned to many files is submitted as a list of them, in JSON. Each is stored as a source. */
export const pageListSchema = z.object({
  format: z.literal('regdata-pages'),
  pages: z
    .array(z.object({ id: idSchema, name: z.string() }))
    .min(1)
    .readonly(),
});

export type PageList = z.infer<typeof pageListSchema>;
