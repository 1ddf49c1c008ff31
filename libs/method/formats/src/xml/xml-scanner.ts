import { LIMITS } from '@regdata/domain';
import { KernelInstance } from '@regdata/wasm';
import type { Allocate } from '../allocate.js';
import { asRunningText } from '../decode.js';
import xmlScanWasm from '../generated/xml-scan.js';
import { type Markup, parseMarkup } from './markup.js';
import {
  CHARACTER,
  CHARACTER_BYTES,
  CLOSES,
  EFFECTS,
  ELEMENT,
  HAS_GIVEN_UP,
  IS_BLOCK,
  IS_SPACE,
  IS_UNREADABLE,
  KEY_BYTES,
  KEY_FILLER,
  KEY_PADDING,
  LENGTH,
  MAY_COMBINE,
  NUMBER,
  OPENS,
  SLOTS,
  SLOT_BYTES,
  SOURCE,
  STACK,
  TAGS,
  TAG_DEPTH,
  TAG_FIELDS,
  TEXT,
  TEXT_END,
} from './scan-layout.js';

/** These sentinels end any tag, reference or run of text, so the kernel needs no bounds check within one. */
const SENTINELS = '<>;';
/**
 * Past this size the parsed pieces are dropped. They would grow without end, as each eCFR section has its own
 * attributes.
 */
const MAX_CACHED_BYTES = 8 << 20;
/** This estimates the memory that a parsed piece takes in addition to its own bytes. */
const PIECE_OVERHEAD_BYTES = 400;
const [AMPERSAND, SEMICOLON, LESS, GREATER] = [0x26, 0x3b, 0x3c, 0x3e];
const UNREADABLE = { effects: IS_UNREADABLE, character: '' };

/** The functions that `assembly/xml-scan.ts` exports. */
interface Kernels {
  scan(length: number, initialDepth: number): number;
  countLineBreaks(length: number): number;
}

/** The result of a scan. Except for `text`, it is valid only until the next scan. */
export interface Scan {
  /** The scan stopped at something that only the general parser can read or report. */
  readonly hasGivenUp: boolean;
  /** The elements that are open after the last of `tags`. */
  readonly openElements: string[];
  /** A record of `TAG_FIELDS` integers for each tag that begins or ends a block. */
  readonly tags: Int32Array;
  /** The parsed tags, indexed by a record's `TAG_NUMBER`. */
  readonly markups: readonly Markup[];
  /** The blocks, a line each, with their white space collapsed and no invisible characters. */
  readonly text: Buffer;
}

/** Separates the tags of XML from its text, with SIMD. Volumes have few distinct tags, so each is parsed only once. */
export class XmlScanner {
  private static instance: XmlScanner | undefined;
  private readonly wasm = new KernelInstance<Kernels>(xmlScanWasm, STACK + 4 * LIMITS.xmlDepth, {
    maxDepth: LIMITS.xmlDepth,
    describePiece: (at, slot) => this.describePiece(at, slot),
  });
  /** The content of each piece's slot, by the piece's bytes. */
  private readonly slots = new Map<string, Buffer>();
  private markups: Markup[] = [];
  private readonly elementNumbers = new Map<string, number>();
  private elements = [''];
  private cachedBytes = 0;

  private constructor() {
    this.wasm.bytes.fill(KEY_FILLER, KEY_PADDING + KEY_BYTES, KEY_PADDING + 2 * KEY_BYTES);
  }

  static get ofThread(): XmlScanner {
    return (this.instance ??= new XmlScanner());
  }

  /** `source` is valid UTF-8 that ends with `>`, and has at most `MAX_SOURCE_BYTES`. */
  scan(source: Uint8Array, open: readonly string[], allocate: Allocate): Scan {
    const { bytes, integers, kernels } = this.wasm;
    if (this.cachedBytes > MAX_CACHED_BYTES) {
      this.cachedBytes = 0;
      this.slots.clear();
      this.markups = [];
      this.elementNumbers.clear();
      this.elements = [''];
      bytes.fill(0, SLOTS, SOURCE);
    }
    bytes.set(source, SOURCE);
    bytes.write(SENTINELS, SOURCE + source.length);
    integers.set(
      open.map((element) => this.numberOf(element)),
      STACK / 4,
    );
    const tags = integers.subarray(TAGS / 4, (TAGS + kernels.scan(source.length, open.length)) / 4);
    const text = allocate(tags.at(TEXT_END - TAG_FIELDS) ?? 0);
    bytes.copy(text, 0, TEXT, TEXT + text.length);
    const stack = integers.subarray(STACK / 4).subarray(0, tags.at(TAG_DEPTH - TAG_FIELDS) ?? open.length);
    const openElements = Array.from(stack, (number) => this.elements[number]!);
    return { tags, markups: this.markups, text, openElements, hasGivenUp: integers[HAS_GIVEN_UP / 4] === 1 };
  }

  /** Counts the line breaks in the first `length` bytes of the source that was scanned last. */
  lineBreaks(length: number): number {
    return this.wasm.kernels.countLineBreaks(length);
  }

  private numberOf(element: string): number {
    const number = this.elementNumbers.get(element) ?? this.elements.push(element) - 1;
    this.elementNumbers.set(element, number);
    return number;
  }

  /** Fills a slot of the kernel's cache after a miss. */
  private describePiece(at: number, slot: number): void {
    const { bytes } = this.wasm;
    const [start, lead] = [SOURCE + at, bytes[SOURCE + at]!];
    const last = lead === LESS ? GREATER : lead === AMPERSAND ? SEMICOLON : undefined;
    const end = last ? bytes.indexOf(last, start) + 1 : start + Math.max(1, Math.clz32(~(lead << 24)));
    const key = bytes.toString('latin1', start, end);
    let content = this.slots.get(key);
    if (!content)
      this.slots.set(key, (content = this.parsePiece(bytes.subarray(start, end), last !== undefined)));
    bytes.set(content, SLOTS + slot);
  }

  /** Parses a piece into the content of a slot. A piece that is too long for a key gets a key that matches nothing. */
  private parsePiece(piece: Buffer, isMarkup: boolean): Buffer {
    this.cachedBytes += piece.length + PIECE_OVERHEAD_BYTES;
    const content = Buffer.alloc(SLOT_BYTES, KEY_FILLER);
    if (piece.length <= KEY_BYTES) content.set(piece);
    const markup = isMarkup ? parseMarkup(piece.toString()) : undefined;
    const { effects, character } = markup === null ? UNREADABLE : asText(markup?.text ?? piece.toString());
    content.writeInt32LE(piece.length, LENGTH);
    content.writeInt32LE(content.write(character, CHARACTER), CHARACTER_BYTES);
    const { opens, closes, isBlock, element } = markup ?? {};
    content.writeInt32LE(
      effects | (opens ? OPENS : 0) | (closes ? CLOSES : 0) | (isBlock ? IS_BLOCK : 0),
      EFFECTS,
    );
    if (element) content.writeInt32LE(this.numberOf(element), ELEMENT);
    if (isBlock) content.writeInt32LE(this.markups.push(markup!) - 1, NUMBER);
    return content;
  }
}

/** Returns what a character adds to the text. Any character above U+FFFF is assumed to be one that may combine. */
function asText(printed: string): { effects: number; character: string } {
  const character = asRunningText(printed);
  if (/[\ufffe\uffff]/.test(character)) return UNREADABLE;
  if (/\s/.test(character)) return { effects: IS_SPACE, character: '' };
  const mayCombine =
    character.length > 1 || /[\p{M}\p{sc=Hangul}]/u.test(character) || character.normalize() !== character;
  return { effects: mayCombine ? MAY_COMBINE : 0, character };
}
