import type { Lexicon } from './lexicon.js';

export interface PhraseMatch {
  /** Index in the list of phrases. */
  readonly phrase: number;
  /** Token positions; `end` is exclusive. */
  readonly start: number;
  readonly end: number;
}

interface TrieNode {
  phrase?: number;
  readonly next: Map<number, TrieNode>;
}

/** Finds phrases as whole words, in any case, across any run of white space. */
export class PhraseFinder {
  private readonly root: TrieNode = { next: new Map() };
  /** Marks the tokens that begin a phrase, to spare all others a look-up in the trie. */
  private readonly beginsPhrase: Uint8Array;

  constructor(phrases: readonly string[], lexicon: Lexicon) {
    phrases.forEach((phrase, index) => {
      let node = this.root;
      for (const id of lexicon.tokenize(phrase).ids) {
        if (!node.next.has(id)) node.next.set(id, { next: new Map() });
        node = node.next.get(id)!;
      }
      node.phrase ??= index;
    });
    this.beginsPhrase = new Uint8Array(lexicon.spellings.length).map((_zero, id) =>
      Number(this.root.next.has(id)),
    );
  }

  /** Reads from the left and takes the longest phrase at each place, as a regular expression does. */
  leftmostLongest(ids: Int32Array): PhraseMatch[] {
    const kept: PhraseMatch[] = [];
    for (const match of this.all(ids)) {
      const last = kept.at(-1);
      if (last?.start === match.start) kept[kept.length - 1] = match;
      else if (!last || match.start >= last.end) kept.push(match);
    }
    return kept;
  }

  /** Where phrases overlap, the longest wins wherever it starts. */
  longestFirst(ids: Int32Array): PhraseMatch[] {
    const taken = new Uint8Array(ids.length);
    return this.all(ids)
      .sort((a, b) => b.end - b.start - (a.end - a.start) || a.start - b.start)
      .filter(({ start, end }) => {
        if (taken.subarray(start, end).includes(1)) return false;
        taken.fill(1, start, end);
        return true;
      })
      .sort((a, b) => a.start - b.start);
  }

  /** Every occurrence, by start and then by end. */
  private all(ids: Int32Array): PhraseMatch[] {
    const { beginsPhrase } = this;
    const matches: PhraseMatch[] = [];
    for (let start = 0; start < ids.length; start++) {
      const first = ids[start]!;
      if (first >= beginsPhrase.length || beginsPhrase[first] === 0) continue;
      let node: TrieNode | undefined = this.root;
      for (let at = start; at < ids.length && (node = node.next.get(ids[at]!)); at++) {
        if (node.phrase !== undefined) matches.push({ phrase: node.phrase, start, end: at + 1 });
      }
    }
    return matches;
  }
}
