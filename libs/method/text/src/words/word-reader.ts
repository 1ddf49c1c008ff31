import { Machine } from '@regdata/wasm';
import { ASCII_WORD_BYTES, WORD, classOf, codePointAt, sequenceLength } from '../characters.js';
import { BLOCK_BYTES, CACHE, EDGE_COUNT, FILTER, MASKS, TEXT, wordKernels } from './kernels.js';
import type { WordFilter } from './word-filter.js';
import { writeMasks } from './word-keys.js';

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
  private length = 0;
  private edgesStart = 0;
  /** Both are found only when they are asked for. */
  private edgesEnd: number | undefined;
  private isCounted = false;
  private filter: WordFilter | undefined;
  private numbering: Numbering | undefined;

  private constructor() {
    writeMasks(this.machine.bytes, MASKS);
  }

  static get ofThread(): WordReader {
    return (this.own ??= new WordReader());
  }

  /** Of the stretch. It costs nothing after any other step. */
  get words(): number {
    if (!this.isCounted) this.overBlocks('countEdges', 0);
    return this.machine.integers[EDGE_COUNT / 4]! / 2;
  }

  /** Reads the stretch that begins at `from`, which is within no word, and returns where the next begins. */
  read(text: Uint8Array, from: number): number {
    let to = Math.min(from + STRETCH_BYTES, text.length);
    while (to < text.length && (text[to]! >= 0x80 || ASCII_WORD_BYTES[text[to]!] !== 0)) to++;
    const length = (this.length = to - from);
    this.edgesStart = (TEXT + length + 3 * BLOCK_BYTES) & -4;
    this.edgesEnd = undefined;
    this.isCounted = false;
    // Each byte can be an edge. After the edges lie up to three integers for each word.
    this.machine.reserve(this.edgesStart + 10 * (length + BLOCK_BYTES));
    this.machine.bytes.set(text.subarray(from, to), TEXT);
    this.machine.bytes.fill(SPACE, TEXT + length, this.edgesStart);
    return to;
  }

  /** The stretch, with a few spaces after it. */
  stretch(): Uint8Array {
    return this.machine.bytes.subarray(TEXT, this.edgesStart);
  }

  /** The start and the end of each word, within the stretch. */
  edges(): Int32Array {
    return this.list(this.edgesStart, this.findEdges());
  }

  /** The start and the filter's bits, of each word that has any. */
  sift(filter: WordFilter): Int32Array {
    if (this.filter !== filter) this.machine.bytes.set((this.filter = filter).bits, FILTER);
    const start = this.edgesEnd ?? this.edgesStart;
    const end = this.overBlocks('findLikely', start);
    return this.list(end, this.machine.kernels.sift(start, end));
  }

  /** The number of each word that has one. */
  number(numbering: Numbering): Int32Array {
    if (this.numbering !== numbering) this.machine.bytes.fill(0, CACHE, TEXT);
    this.numbering = numbering;
    const end = this.findEdges();
    return this.list(end, this.machine.kernels.number(this.edgesStart, end));
  }

  private findEdges(): number {
    return (this.edgesEnd ??= this.overBlocks('findEdges', this.edgesStart));
  }

  private overBlocks(name: 'countEdges' | 'findEdges' | 'findLikely', out: number): number {
    this.isCounted = true;
    return this.machine.kernels[name](this.length, out);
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
