import { Option } from 'commander';

export interface AnalysisOptions {
  readonly terms?: readonly string[];
  readonly termsFile?: string;
  readonly unit?: 'title' | 'chapter' | 'part' | 'subpart' | 'section';
  readonly measures?: boolean;
}

/** Splits terms at commas: "shall,must" is two terms, while "provided, however" and "1,000" are one each. */
function addTerms(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...text.split(/(?<!\d),(?=\S)|,(?=[^\s\d])/)];
}

/** The options that `build` and `analyze` share. */
export function countingOptions(): Option[] {
  return [
    new Option(
      '--terms <term...>',
      'words and phrases that count as restrictions (default: shall, must, may not, required, prohibited)',
    ).argParser(addTerms),
    new Option('--terms-file <file>', 'the same, one a line').conflicts('terms'),
    new Option('--measures', 'add readability, entropy, and list-aware and negated restrictions'),
  ].map((option) => option.helpGroup('Counting:'));
}

export function unitOptions(): Option[] {
  return [
    new Option('--no-measures', 'drop them from stored years that have them'),
    new Option('--unit <unit>', 'what a row stands for (default: part)').choices([
      'title',
      'chapter',
      'part',
      'subpart',
      'section',
    ]),
  ].map((option) => option.helpGroup('Counting:'));
}
