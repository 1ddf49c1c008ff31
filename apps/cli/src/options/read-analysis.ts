import { type Analysis, InputError, LIMITS, checkedTerms } from '@regdata/domain';
import { type InputFile, readNamedFile } from '@regdata/input-files';
import type { AnalysisOptions } from './analysis-options.js';

/** A term is matched sign for sign, so one that was meant as a list or a pattern would count 0. */
const DOUBTS = [
  {
    sign: /[*?^\\]|\[.*\]|\w\$$|\w\+$/,
    why: 'is matched as it is written, since terms are not patterns. List each form as a term of its own.',
  },
  {
    sign: /[;|]|,(?!\d{3})/,
    why: 'is one phrase, punctuation and all. If it is a list, give each term as an argument, or a line, of its own.',
  },
];

/** Only what the options say. */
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
    const doubt = DOUBTS.find(({ sign }) => sign.test(term));
    if (doubt) console.error(`Warning: the term ${JSON.stringify(term)} ${doubt.why}`);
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
