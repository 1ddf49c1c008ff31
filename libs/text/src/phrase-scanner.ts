import {
  ASCII_WORD_BYTES,
  SIGN,
  SPACE,
  TOKENS,
  WORD,
  classOf,
  codePointAt,
  endOfWord,
  sequenceLength,
} from './characters.js';

/** Phrases that are matched apart from those of any other list: from the left, the longest first, without overlap. */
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

/** A trie over the bytes of tokens, with a space after each token. */
interface Node {
  phrase: number;
  readonly next: (Node | undefined)[];
}

/** So many letters of a word decide whether a phrase can begin with it. */
const PREFIX_LETTERS = 4;
const ROW = 256;
/** Flags of a transition. The rest of it is the next state's row. */
const BEGINS_WORD = 1;
const LOOKS_CLOSER = 2;
const [BETWEEN_WORDS, IN_WORD] = [0, ROW];
const END_OF_TOKEN = 0x20;

/**
 * Counts words and phrases in UTF-8 at one table look-up a byte. The table knows ASCII, and the first letters of
 * each phrase; only where those occur, or other characters, is the text read token by token.
 */
export class PhraseScanner {
  private readonly transitions: Int32Array;
  private readonly roots: Node[];
  /** Of the scan under way: what was found, and where each list's last match ended. */
  private counts: number[][] = [];
  private readonly ends: Float64Array;

  constructor(private readonly lists: readonly PhraseList[]) {
    const tokenLists = lists.map(({ phrases, matchesCase }) =>
      phrases.map((phrase) =>
        (phrase.match(TOKENS) ?? []).map((token) => (matchesCase ? token : token.toLowerCase())),
      ),
    );
    this.roots = tokenLists.map(trieOf);
    this.transitions = transitionsFor(tokenLists.flat().flatMap(([first]) => first?.toLowerCase() ?? []));
    this.ends = new Float64Array(lists.length);
  }

  scan(text: string | Uint8Array): Scan {
    const bytes =
      typeof text === 'string' ? Buffer.from(text) : Buffer.from(text.buffer, text.byteOffset, text.length);
    this.counts = this.lists.map(({ phrases }) => phrases.map(() => 0));
    this.ends.fill(0);
    return { words: this.run(bytes), counts: this.counts };
  }

  private run(bytes: Buffer): number {
    const { transitions } = this;
    const { length } = bytes;
    let [words, state] = [0, BETWEEN_WORDS];
    for (let at = 0; at < length; at++) {
      const transition = transitions[state | bytes[at]!]!;
      words += transition & BEGINS_WORD;
      if ((transition & LOOKS_CLOSER) === 0) {
        state = transition & -ROW;
        continue;
      }
      const wordStart = state === BETWEEN_WORDS ? at : startOfWord(bytes, at);
      const kind = classOf(codePointAt(bytes, at));
      if (wordStart < at || kind === WORD) this.matchAt(bytes, wordStart);
      if (kind === WORD) {
        if (state === BETWEEN_WORDS && bytes[at]! >= 0x80) words++;
        at = endOfWord(bytes, at) - 1;
      } else {
        if (kind === SIGN) this.matchAt(bytes, at);
        at += sequenceLength(bytes[at]!) - 1;
      }
      state = BETWEEN_WORDS;
    }
    if (state !== BETWEEN_WORDS) this.matchAt(bytes, startOfWord(bytes, length));
    return words;
  }

  private matchAt(bytes: Buffer, start: number): void {
    for (let list = 0; list < this.roots.length; list++) {
      if (start < this.ends[list]!) continue;
      const matchesCase = this.lists[list]!.matchesCase ?? false;
      let node: Node | undefined = this.roots[list];
      let phrase = -1;
      for (let at = start; node && at < bytes.length;) {
        const kind = classOf(codePointAt(bytes, at));
        const end = kind === WORD ? endOfWord(bytes, at) : at + sequenceLength(bytes[at]!);
        if (kind !== SPACE) node = follow(node, bytes, at, end, matchesCase || kind === SIGN);
        if (kind !== SPACE && node && node.phrase >= 0) [phrase, this.ends[list]] = [node.phrase, end];
        at = end;
      }
      if (phrase >= 0) this.counts[list]![phrase]!++;
    }
  }
}

/** The node after one token. */
function follow(from: Node, bytes: Buffer, start: number, end: number, keepsCase: boolean): Node | undefined {
  let node: Node | undefined = from;
  for (let at = start; node && at < end; at++) {
    if (bytes[at]! >= 0x80 && !keepsCase) {
      const lower = Buffer.from(bytes.toString('utf8', start, end).toLowerCase());
      return follow(from, lower, 0, lower.length, true);
    }
    node = node.next[keepsCase ? bytes[at]! : ASCII_WORD_BYTES[bytes[at]!]!];
  }
  return node?.next[END_OF_TOKEN];
}

/** For a word that is ASCII up to `at`, as any is that the table is still reading. */
function startOfWord(bytes: Buffer, at: number): number {
  let start = at;
  while (start > 0 && ASCII_WORD_BYTES[bytes[start - 1]!] !== 0) start--;
  return start;
}

function trieOf(phrases: readonly (readonly string[])[]): Node {
  const root: Node = { phrase: -1, next: [] };
  for (const [phrase, tokens] of phrases.entries()) {
    let node = root;
    for (const byte of Buffer.from(tokens.map((token) => `${token} `).join('')))
      node = node.next[byte] ??= { phrase: -1, next: [] };
    if (node.phrase < 0 && node !== root) node.phrase = phrase;
  }
  return root;
}

/** A state for each start of a first token. It looks closer once the word is that token, or has its first letters. */
function transitionsFor(firstTokens: readonly string[]): Int32Array {
  const whole = new Set(firstTokens);
  const prefixes = new Set(
    firstTokens.flatMap((token) =>
      Array.from({ length: Math.min(token.length, PREFIX_LETTERS) }, (_none, at) => token.slice(0, at + 1)),
    ),
  );
  const states = ['', ' ', ...[...prefixes].filter((prefix) => prefix.length < PREFIX_LETTERS)];
  const rows = new Map(states.map((prefix, at) => [prefix, at * ROW]));
  const transitions = new Int32Array(states.length * ROW).fill(LOOKS_CLOSER);
  for (const [prefix, row] of rows) {
    for (let byte = 0; byte < 0x80; byte++) {
      const letter = ASCII_WORD_BYTES[byte]!;
      const longer = prefix + String.fromCharCode(letter);
      if (letter === 0)
        transitions[row + byte] =
          whole.has(prefix) || whole.has(String.fromCharCode(byte)) ? LOOKS_CLOSER : BETWEEN_WORDS;
      else
        transitions[row + byte] =
          (rows.get(longer) ?? (prefixes.has(longer) ? LOOKS_CLOSER : IN_WORD)) |
          (prefix === '' ? BEGINS_WORD : 0);
    }
  }
  return transitions;
}
