import type { Taxonomy } from '@regdata/domain';
import { Lexicon, PhraseFinder } from '@regdata/text';

/** The form in which names are compared. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/\s+/g, ' ').replaceAll('’', "'").trim();
}

/** Finds industry names in a rule: whole words in any case, across line breaks, longest first, without overlap. */
export class NameMatcher {
  private readonly lexicon = new Lexicon();
  private readonly finder: PhraseFinder;
  private readonly names: string[];

  constructor(taxonomy: Taxonomy, blacklist: readonly string[]) {
    const banned = new Set(blacklist.map(nameKey));
    const names = [...new Set(taxonomy.industries.map(({ name }) => nameKey(name)))].filter(
      (name) => !banned.has(name),
    );
    // Census writes straight apostrophes, and the Federal Register either kind.
    const spellings = names.flatMap((name) => [...new Set([name, name.replaceAll("'", '’')])]);
    this.names = spellings.map(nameKey);
    this.finder = new PhraseFinder(spellings, this.lexicon);
  }

  /** The distinct names found, as {@link nameKey} writes them, in alphabetical order. */
  namesIn(text: string | Uint8Array): string[] {
    const matches = this.finder.longestFirst(this.lexicon.tokenize(text).ids);
    return [...new Set(matches.map(({ phrase }) => this.names[phrase]!))].sort();
  }
}
