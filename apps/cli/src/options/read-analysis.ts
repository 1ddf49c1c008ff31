import { type Analysis, InputError, LIMITS, checkedTerms } from '@regdata/domain';
import { type InputFile, readNamedFile } from '@regdata/input-files';
import type { AnalysisOptions } from './analysis-options.js';

/** Signs that a term was meant as a pattern or a list. Terms are matched literally, so such a term would count 0. */
const TERM_WARNINGS = [
  {
    sign: /[*?^\\]|\[.*\]|\w\$$|\w\+$/,
    why: 'is matched literally, because terms are not patterns. List each form as a separate term.',
  },
  {
    sign: /[;|]|,(?!\d{3})/,
    why: 'is one phrase, including its punctuation. If it is a list, give each term as a separate argument or line.',
  },
];

/** Returns only the settings that the options give, with no defaults filled in. */
export async function readAnalysis({
  terms,
  termsFile,
  unit,
  measures,
}: AnalysisOptions): Promise<Partial<Analysis>> {
  const analysis = {
    ...(terms && { terms: termsOfFlag(terms) }),
    ...(termsFile !== undefined && { terms: await readNamedFile(termsFile, termsOfFile) }),
    ...(unit && { unit }),
    ...(measures !== undefined && { measures }),
  };
  for (const term of analysis.terms ?? []) {
    const warning = TERM_WARNINGS.find(({ sign }) => sign.test(term));
    if (warning) console.error(`Warning: the term ${JSON.stringify(term)} ${warning.why}`);
  }
  return analysis;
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
