import { type Analysis, InputError, LIMITS, checkedTerms } from '@regdata/domain';
import { linesOfList, readText } from '@regdata/formats';
import type { AnalysisOptions } from './analysis-options.js';
import { readNamedFile } from './files/input-file.js';

/** Only what the options say. */
export async function readAnalysis({
  terms,
  termsFile,
  unit,
  measures,
}: AnalysisOptions): Promise<Partial<Analysis>> {
  return {
    ...(terms && { terms: termsOfFlag(terms) }),
    ...(termsFile !== undefined && {
      terms: await readNamedFile(termsFile, async (file) =>
        checkedTerms(linesOfList(await readText(file.open(), LIMITS.tableBytes))),
      ),
    }),
    ...(unit && { unit }),
    ...(measures !== undefined && { measures }),
  };
}

function termsOfFlag(terms: readonly string[]): string[] {
  try {
    return checkedTerms(terms);
  } catch (error) {
    throw new InputError(`terms: ${(error as Error).message}`);
  }
}
