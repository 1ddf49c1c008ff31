import { Machine } from '@regdata/wasm';
import type { Allocate } from '../allocate.js';
import { asRunningText } from '../decode.js';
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
  LENGTH,
  MASK,
  MAY_COMBINE,
  MEMORY_BYTES,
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
  scanKernels,
} from './scan-kernels.js';

/** It ends any markup and any plain text. */
const AFTER_SOURCE = '<>;';
/** Past it all pieces are forgotten: the eCFR has other attributes for every section. */
const MAX_HELD_BYTES = 8 << 20;
const BYTES_BESIDE_A_PIECE = 400;
const [AMPERSAND, SEMICOLON, LESS, GREATER] = [0x26, 0x3b, 0x3c, 0x3e];
const UNREADABLE = { effects: IS_UNREADABLE, character: '' };

/** It is good until the next scan, but for its `text`. */
export interface Scan {
  readonly hasGivenUp: boolean;
  /** After the last tag. */
  readonly openElements: string[];
  /** The fields of each tag that begins or ends a block. */
  readonly tags: Int32Array;
  /** By a tag's number. */
  readonly markups: readonly Markup[];
  /** The blocks, a line each, with their white space collapsed and no invisible characters. */
  readonly text: Buffer;
}

/** Parts the tags of XML from its text, with SIMD. Volumes have few distinct tags, so each is parsed only once. */
export class XmlScanner {
  private static own: XmlScanner | undefined;
  private readonly machine = new Machine(
    scanKernels(),
    [(at, slot) => this.describe(at, slot)],
    MEMORY_BYTES,
  );
  /** The content of each piece's slot, by the piece's bytes. */
  private readonly slots = new Map<string, Buffer>();
  private markups: Markup[] = [];
  private readonly elementNumbers = new Map<string, number>();
  private elements = [''];
  private heldBytes = 0;

  private constructor() {
    this.machine.bytes.fill(KEY_FILLER, MASK + KEY_BYTES, MASK + 2 * KEY_BYTES);
  }

  static get ofThread(): XmlScanner {
    return (this.own ??= new XmlScanner());
  }

  /** `source` is valid UTF-8 that ends with `>`, and has at most `MAX_SOURCE_BYTES`. */
  scan(source: Uint8Array, open: readonly string[], allocate: Allocate): Scan {
    const { bytes, integers, kernels } = this.machine;
    if (this.heldBytes > MAX_HELD_BYTES) {
      this.heldBytes = 0;
      this.slots.clear();
      this.markups = [];
      this.elementNumbers.clear();
      this.elements = [''];
      bytes.fill(0, SLOTS, SOURCE);
    }
    bytes.set(source, SOURCE);
    bytes.write(AFTER_SOURCE, SOURCE + source.length);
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

  /** In the first bytes of the latest source. */
  lineBreaks(length: number): number {
    return this.machine.kernels.countLineBreaks(length, 0);
  }

  private numberOf(element: string): number {
    const number = this.elementNumbers.get(element) ?? this.elements.push(element) - 1;
    this.elementNumbers.set(element, number);
    return number;
  }

  private describe(at: number, slot: number): number {
    const { bytes } = this.machine;
    const [start, lead] = [SOURCE + at, bytes[SOURCE + at]!];
    const last = lead === LESS ? GREATER : lead === AMPERSAND ? SEMICOLON : undefined;
    const end = last ? bytes.indexOf(last, start) + 1 : start + Math.max(1, Math.clz32(~(lead << 24)));
    const key = bytes.toString('latin1', start, end);
    let content = this.slots.get(key);
    if (!content)
      this.slots.set(key, (content = this.slotOf(bytes.subarray(start, end), last !== undefined)));
    bytes.set(content, SLOTS + slot);
    return slot;
  }

  /** A piece that is too long for a key gets one that matches nothing. */
  private slotOf(piece: Buffer, isMarkup: boolean): Buffer {
    this.heldBytes += piece.length + BYTES_BESIDE_A_PIECE;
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

/** Beyond 16 bits, any character is taken to be one that may combine. */
function asText(printed: string): { effects: number; character: string } {
  const character = asRunningText(printed);
  if (/[\ufffe\uffff]/.test(character)) return UNREADABLE;
  if (/\s/.test(character)) return { effects: IS_SPACE, character: '' };
  const mayCombine =
    character.length > 1 || /[\p{M}\p{sc=Hangul}]/u.test(character) || character.normalize() !== character;
  return { effects: mayCombine ? MAY_COMBINE : 0, character };
}
