import { type Analysis, InputError, LIMITS, checkedTerms } from '@regdata/domain';
import type { AnalysisOptions } from './analysis-options.js';
import { type InputFile, readNamedFile } from './files/input-file.js';

/** Only what the options say. */
export async function readAnalysis({
  terms,
  termsFile,
  unit,
  measures,
}: AnalysisOptions): Promise<Partial<Analysis>> {
  return {
    ...(terms && { terms: termsOfFlag(terms) }),
    ...(termsFile !== undefined && { terms: await readNamedFile(termsFile, termsOfFile) }),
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

async function termsOfFile(file: InputFile): Promise<string[]> {
  const { linesOfList, readText } = await import('@regdata/formats');
  return checkedTerms(linesOfList(await readText(file.open(), LIMITS.tableBytes)));
}
