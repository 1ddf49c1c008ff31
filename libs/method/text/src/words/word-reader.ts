import { KernelInstance } from '@regdata/wasm';
import { ASCII_WORD_BYTES, WORD, classOf, codePointAt, sequenceLength } from '../characters.js';
import wordsWasm from '../generated/words.js';
import type { WordFilter } from './word-filter.js';
import { HASH_FACTOR, writeKeyMasks } from './word-keys.js';
import { BLOCK_BYTES, CACHE, EDGE_COUNT, FILTER, TEXT } from './word-layout.js';

/** A chunk is small enough that it and its edges stay in the CPU's cache from one kernel to the next. */
const CHUNK_BYTES = 1 << 14;
const SPACE = 0x20;

/** The functions that `assembly/words.ts` exports. */
interface Kernels {
  countEdges(length: number): void;
  findEdges(length: number, list: number): number;
  findCandidates(length: number, list: number): number;
  filterCandidates(candidates: number, candidatesEnd: number): number;
  numberWords(edges: number, edgesEnd: number): number;
}

/**
 * Returns the number of a lower-case word, which must be the same each time. A word with a negative number is left out.
 * Every word that begins with a digit must get a negative number.
 */
export type Numbering = (word: string) => number;

/**
 * Finds the words of UTF-8 text, a chunk at a time, with SIMD. In JavaScript the same loops take five times as long.
 * A thread has one reader, so what a method returns is valid only until the next call.
 */
export class WordReader {
  private static instance: WordReader | undefined;
  private readonly wasm = new KernelInstance<Kernels>(wordsWasm, TEXT + 16 * CHUNK_BYTES, {
    hashFactor: HASH_FACTOR,
    blankNonWordCharacters: (at, nonAscii) => this.blankNonWordCharacters(TEXT + at, nonAscii),
    numberOf: (start, length) => this.numberOf(TEXT + start, length),
  });
  private length = 0;
  private edgesStart = 0;
  /** The edges and their count are both computed lazily. */
  private edgesEnd: number | undefined;
  private isCounted = false;
  private filter: WordFilter | undefined;
  private numbering: Numbering | undefined;

  private constructor() {
    writeKeyMasks(this.wasm.bytes);
  }

  static get ofThread(): WordReader {
    return (this.instance ??= new WordReader());
  }

  /** The number of words in the chunk. After `edges`, `sift` or `number` it is already known. */
  get words(): number {
    if (!this.isCounted) this.wasm.kernels.countEdges(this.length);
    this.isCounted = true;
    return this.wasm.integers[EDGE_COUNT / 4]! / 2;
  }

  /** Reads the chunk that begins at `from`, which must not be inside a word, and returns where the next begins. */
  read(text: Uint8Array, from: number): number {
    let to = Math.min(from + CHUNK_BYTES, text.length);
    while (to < text.length && (text[to]! >= 0x80 || ASCII_WORD_BYTES[text[to]!] !== 0)) to++;
    const length = (this.length = to - from);
    this.edgesStart = (TEXT + length + 3 * BLOCK_BYTES) & -4;
    this.edgesEnd = undefined;
    this.isCounted = false;
    // Each byte can be an edge. After the edges lie up to three integers for each word.
    this.wasm.reserve(this.edgesStart + 10 * (length + BLOCK_BYTES));
    this.wasm.bytes.set(text.subarray(from, to), TEXT);
    this.wasm.bytes.fill(SPACE, TEXT + length, this.edgesStart);
    return to;
  }

  /** Returns the chunk's bytes, padded with spaces. */
  chunk(): Uint8Array {
    return this.wasm.bytes.subarray(TEXT, this.edgesStart);
  }

  /** Returns the start and the end of each word, as offsets in the chunk. */
  edges(): Int32Array {
    return this.list(this.edgesStart, this.findEdges());
  }

  /** Returns two integers for each word that may begin a phrase: its start, and a bit for each list that may match. */
  sift(filter: WordFilter): Int32Array {
    if (this.filter !== filter) this.wasm.bytes.set((this.filter = filter).bits, FILTER);
    const start = this.edgesEnd ?? this.edgesStart;
    const end = this.wasm.kernels.findCandidates(this.length, start);
    this.isCounted = true;
    return this.list(end, this.wasm.kernels.filterCandidates(start, end));
  }

  /** Returns the words' numbers in order, without the negative ones. */
  number(numbering: Numbering): Int32Array {
    if (this.numbering !== numbering) this.wasm.bytes.fill(0, CACHE, TEXT);
    this.numbering = numbering;
    const end = this.findEdges();
    return this.list(end, this.wasm.kernels.numberWords(this.edgesStart, end));
  }

  private findEdges(): number {
    this.isCounted = true;
    return (this.edgesEnd ??= this.wasm.kernels.findEdges(this.length, this.edgesStart));
  }

  private list(start: number, end: number): Int32Array {
    return this.wasm.integers.subarray(start / 4, end / 4);
  }

  private numberOf(start: number, length: number): number {
    return this.numbering!(this.wasm.bytes.toString('utf8', start, start + length).toLowerCase());
  }

  /**
   * Overwrites with spaces the non-ASCII characters that are in no word. `nonAscii` has a bit for each byte to
   * check.
   */
  private blankNonWordCharacters(from: number, nonAscii: number): void {
    const { bytes } = this.wasm;
    for (let rest = nonAscii; rest !== 0; rest &= rest - 1) {
      const at = from + 31 - Math.clz32(rest & -rest);
      if (bytes[at]! < 0xc0 || classOf(codePointAt(bytes, at)) === WORD) continue;
      for (let left = sequenceLength(bytes[at]!); left > 0; left--) bytes[at + left - 1] = SPACE;
    }
  }
}
