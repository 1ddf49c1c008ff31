import type { Taxonomy, TrainingSettings } from '@regdata/domain';
import { Lexicon, PhraseFinder } from '@regdata/text';
import { CodeFinder } from './cited-codes.js';

/** The form in which names are compared. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/\s+/g, ' ').replaceAll('’', "'").trim();
}

/**
 * The key that represents a cited code in a trainer's `names`. It cannot collide with a name, as names are lower case.
 */
export function citationKey(code: string): string {
  return `NAICS ${code}`;
}

/** Finds industry names in a rule: whole words in any case, across line breaks, longest first, without overlap. */
export class NameMatcher {
  private readonly lexicon = new Lexicon();
  private readonly finder: PhraseFinder;
  private readonly names: string[];
  private readonly codes: CodeFinder | null;

  constructor(
    taxonomy: Taxonomy,
    { blacklist, labelByCodes }: Pick<TrainingSettings, 'blacklist' | 'labelByCodes'>,
  ) {
    this.codes = labelByCodes ? new CodeFinder(taxonomy) : null;
    const banned = new Set(blacklist.map(nameKey));
    const names = [...new Set(taxonomy.industries.map(({ name }) => nameKey(name)))].filter(
      (name) => !banned.has(name),
    );
    // Census writes straight apostrophes, and the Federal Register either kind.
    const spellings = names.flatMap((name) => [...new Set([name, name.replaceAll("'", '’')])]);
    this.names = spellings.map(nameKey);
    this.finder = new PhraseFinder(spellings, this.lexicon);
  }

  /** The distinct names found, as {@link nameKey} writes them, and the cited codes, sorted. */
  namesIn(text: string): string[] {
    const names = this.finder
      .longestFirst(this.lexicon.tokenize(text).ids)
      .map(({ phrase }) => this.names[phrase]!);
    return [...new Set([...names, ...(this.codes?.codesCitedIn(text).map(citationKey) ?? [])])].sort();
  }

  /**
   * A copy of the text with industry names replaced by spaces. Codes need no masking, because digits are never
   * features.
   */
  withoutNames(text: Uint8Array): Buffer {
    const starts = new Int32Array(text.length);
    const { ids } = this.lexicon.tokenize(text, starts);
    const masked = Buffer.from(text);
    for (const { start, end } of this.finder.longestFirst(ids))
      masked.fill(' ', starts[start], end < ids.length ? starts[end] : text.length);
    return masked;
  }
}
