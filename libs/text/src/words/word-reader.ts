import { Machine } from '@regdata/wasm';
import { ASCII_WORD_BYTES, WORD, classOf, codePointAt, sequenceLength } from '../characters.js';
import { BLOCK_BYTES, CACHE, FILTER, MASKS, TEXT, wordKernels, writeMasks } from './kernels.js';
import type { WordFilter } from './word-filter.js';

/** Small enough that a stretch and its edges stay in the processor's cache for the next step. */
const STRETCH_BYTES = 1 << 14;
const SPACE = 0x20;

/**
 * Gives a word in lower case its number, the same each time. A word whose number is negative is left out,
 * and that of a word that begins with a digit must be.
 */
export type Numbering = (word: string) => number;

/**
 * Finds the words of UTF-8, a stretch at a time, with SIMD. In JavaScript the same loops took five times as long.
 * A thread has one reader, so what a method returns is good only until the next call.
 */
export class WordReader {
  private static own: WordReader | undefined;
  private readonly machine = new Machine(
    wordKernels(),
    [
      (from, beyondAscii) => this.blankSigns(TEXT + from, beyondAscii),
      (start, length) => this.numberOf(TEXT + start, length),
    ],
    TEXT + 16 * STRETCH_BYTES,
  );
  private edgesStart = 0;
  private edgesEnd = 0;
  private filter: WordFilter | undefined;
  private numbering: Numbering | undefined;

  private constructor() {
    writeMasks(this.machine.bytes, MASKS);
  }

  static get ofThread(): WordReader {
    return (this.own ??= new WordReader());
  }

  /** Of the stretch. */
  get words(): number {
    return (this.edgesEnd - this.edgesStart) / 8;
  }

  /** Of a whole text. It is quicker than reading it. */
  countWords(text: Uint8Array): number {
    let edges = 0;
    for (let from = 0, to; from < text.length; from = to) {
      to = this.load(text, from);
      edges += this.machine.kernels.countEdges(to - from, 0);
    }
    return edges / 2;
  }

  /** Reads the stretch that begins at `from`, which is within no word, and returns where the next begins. */
  read(text: Uint8Array, from: number): number {
    const to = this.load(text, from);
    this.edgesEnd = this.machine.kernels.findEdges(to - from, this.edgesStart);
    return to;
  }

  /** With spaces in place of the signs beyond ASCII, and a few more after it. */
  stretch(): Uint8Array {
    return this.machine.bytes.subarray(TEXT, this.edgesStart);
  }

  /** The start and the end of each word, within the stretch. */
  edges(): Int32Array {
    return this.list(this.edgesStart, this.edgesEnd);
  }

  /** The start and the filter's bits, of each word that has any. */
  sift(filter: WordFilter): Int32Array {
    if (this.filter !== filter) this.machine.bytes.set((this.filter = filter).bits, FILTER);
    return this.list(this.edgesEnd, this.machine.kernels.sift(this.edgesStart, this.edgesEnd));
  }

  /** The number of each word that has one. */
  number(numbering: Numbering): Int32Array {
    if (this.numbering !== numbering) this.machine.bytes.fill(0, CACHE, TEXT);
    this.numbering = numbering;
    return this.list(this.edgesEnd, this.machine.kernels.number(this.edgesStart, this.edgesEnd));
  }

  private load(text: Uint8Array, from: number): number {
    let to = Math.min(from + STRETCH_BYTES, text.length);
    while (to < text.length && (text[to]! >= 0x80 || ASCII_WORD_BYTES[text[to]!] !== 0)) to++;
    const length = to - from;
    this.edgesStart = (TEXT + length + 2 * BLOCK_BYTES) & -4;
    // Each byte can be an edge, and a list that is made of the edges can be as long.
    this.machine.reserve(this.edgesStart + 8 * (length + BLOCK_BYTES));
    this.machine.bytes.set(text.subarray(from, to), TEXT);
    this.machine.bytes.fill(SPACE, TEXT + length, this.edgesStart);
    return to;
  }

  private list(start: number, end: number): Int32Array {
    return this.machine.integers.subarray(start / 4, end / 4);
  }

  private numberOf(start: number, length: number): number {
    return this.numbering!(this.machine.bytes.toString('utf8', start, start + length).toLowerCase());
  }

  /** Puts spaces in place of the characters beyond ASCII that are in no word, given a bit for each such byte. */
  private blankSigns(from: number, beyondAscii: number): number {
    const { bytes } = this.machine;
    for (let rest = beyondAscii; rest !== 0; rest &= rest - 1) {
      const at = from + 31 - Math.clz32(rest & -rest);
      if (bytes[at]! < 0xc0 || classOf(codePointAt(bytes, at)) === WORD) continue;
      for (let left = sequenceLength(bytes[at]!); left > 0; left--) bytes[at + left - 1] = SPACE;
    }
    return 0;
  }
}
