import {
  SIGN,
  TOKENS,
  WORD_CHARACTER,
  asBuffer,
  classOf,
  codePointAt,
  sequenceLength,
} from './characters.js';
import { type MatchListener, PhraseTrie } from './phrase-trie.js';
import { type WordPass, runPasses } from './words/word-pass.js';
import { EVERY_LIST, WordFilter } from './words/word-filter.js';

/** A list of phrases that is matched independently of other lists. Matches are leftmost-longest, and do not overlap. */
export interface PhraseList {
  readonly phrases: readonly string[];
  /** By default a phrase is found in any case. */
  readonly matchesCase?: boolean;
}

export interface Scan {
  readonly words: number;
  /** By list, then by phrase. */
  readonly counts: number[][];
}

/**
 * Counts the words, and the phrases of up to eight lists, in UTF-8 text. A prefilter on each phrase's first letters
 * picks the positions at which a full match is tried.
 */
export class PhraseScanner {
  private readonly tries: PhraseTrie[];
  private readonly filter = new WordFilter();
  private beginsWithSign = false;

  constructor(lists: readonly PhraseList[]) {
    this.tries = lists.map(({ phrases, matchesCase = false }, list) => {
      const tokenised = phrases.map((phrase): string[] => phrase.match(TOKENS) ?? []);
      for (const tokens of tokenised) {
        this.beginsWithSign ||= !WORD_CHARACTER.test(tokens[0] ?? '');
        this.filter.add(tokens, list);
      }
      return new PhraseTrie(tokenised, matchesCase);
    });
  }

  scan(text: string | Uint8Array, listener?: MatchListener): Scan {
    const bytes = asBuffer(text);
    return runPasses(bytes, this.passOver(bytes, listener))[0]!;
  }

  passOver(bytes: Buffer, listener?: MatchListener): WordPass<Scan> {
    const counts = this.tries.map((trie) => trie.restart(listener));
    const hasPhrases = counts.some(({ length }) => length > 0);
    let words = 0;
    return {
      take: (reader, from, to) => {
        if (this.beginsWithSign) this.matchEveryToken(bytes, from, to, reader.edges());
        else if (hasPhrases) this.matchWords(bytes, from, reader.sift(this.filter));
        words += reader.words;
      },
      finish: () => ({ words, counts }),
    };
  }

  private matchWords(bytes: Buffer, from: number, sifted: Int32Array): void {
    for (let at = 0; at < sifted.length; at += 2) this.matchAt(bytes, from + sifted[at]!, sifted[at + 1]!);
  }

  private matchEveryToken(bytes: Buffer, from: number, to: number, edges: Int32Array): void {
    for (let at = from, edge = 0; at < to;) {
      const isWord = edges[edge] === at - from;
      if (isWord || classOf(codePointAt(bytes, at)) === SIGN) this.matchAt(bytes, at, EVERY_LIST);
      at = isWord ? from + edges[(edge += 2) - 1]! : at + sequenceLength(bytes[at]!);
    }
  }

  private matchAt(bytes: Buffer, start: number, lists: number): void {
    for (let list = 0; list < this.tries.length; list++)
      if ((lists >> list) & 1) this.tries[list]!.countAt(bytes, start);
  }
}
