// SIMD kernels that separate the text of an XML document from its tags. `XmlScanner` calls them.
//
// The kernels themselves understand only plain ASCII and white space. Anything else is a "piece": a tag, a comment, a
// character reference or one other character. TypeScript parses each distinct piece once, and the kernels keep the
// result in a cache whose key is the piece's bytes.
//
// `at` is always an offset in the source, and `textEnd` an offset in the text that is written.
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
  KEY_PADDING,
  LENGTH,
  NUMBER,
  OPENS,
  SLOTS,
  SLOT_BITS,
  SLOT_BYTES,
  SOURCE,
  STACK,
  TAGS,
  TAG_DEPTH,
  TAG_END,
  TAG_FIELDS,
  TAG_NUMBER,
  TEXT,
  TEXT_EFFECTS,
  TEXT_END,
} from '../src/xml/scan-layout.js';

/** The limit on nested elements, counting the root. */
declare const maxDepth: u32;
/** Writes the key and the fields of the piece at `at` into the cache, at the offset `slot`. */
declare function describePiece(at: u32, slot: u32): void;

const TAB: u32 = 0x09;
const LINE_FEED: u32 = 0x0a;
const CARRIAGE_RETURN: u32 = 0x0d;
const SPACE: u32 = 0x20;
const AMPERSAND: u32 = 0x26;
const SEMICOLON: u32 = 0x3b;
const LESS_THAN: u32 = 0x3c;
const GREATER_THAN: u32 = 0x3e;
const RIGHT_BRACKET: u32 = 0x5d;
/** `<` and `>` differ only in this bit, so setting it lets one comparison find both. */
const ANGLE_BIT: u32 = 2;

/**
 * Writes the text of each block as one line with its white space collapsed, and lists the tags of the blocks. Takes
 * the number of elements that are already open, and returns the length of the list in bytes.
 *
 *     while source remains:
 *       if the next byte is white space:  append one space, unless the line is empty or ends in one
 *       else if it is plain ASCII:        append it
 *       else:
 *         piece = parse the tag, reference or character that begins here
 *         if piece is unreadable or out of place:  give up
 *         push or pop its element
 *         if it is a block's tag:  end the line, and list the tag
 *         else:                    append its character, if it has one
 *
 * - Plain text and white space are taken 16 bytes at a time. The caller ends the source with `<>;`, which stops every
 *   run and every piece, so the inner loops need no bounds check.
 * - A volume has few distinct tags, so a direct-mapped cache replaces nearly all parsing by a hash and a comparison.
 * - A byte or a stack entry is stored even if it is not wanted, and then the end advances by 0 or 1. The CPU would
 *   often mispredict a branch there. Conditions are combined with `&` and `|` for the same reason.
 */
export function scan(length: u32, initialDepth: u32): u32 {
  let at: u32 = 0;
  let textEnd: u32 = 0;
  let tagsEnd: u32 = 0;
  let depth = initialDepth;
  let blockDepth = initialDepth;
  let textEffects: u32 = 0;
  store<u32>(HAS_GIVEN_UP, 0);
  while (at < length) {
    const byte: u32 = load<u8>(at, SOURCE);
    if (isWhiteSpace(byte)) {
      textEnd = appendSeparator(textEnd, SPACE);
      at += countWhiteSpace(at);
      continue;
    }
    if (isPlain(byte)) {
      const copied = copyPlainRun(at, textEnd);
      at += copied;
      textEnd += copied;
      continue;
    }

    const low = v128.load(at, SOURCE);
    const high = v128.load(at, SOURCE + 16);
    let pieceBytes = measurePiece(byte, low, high);
    const keyLow = v128.or(low, v128.load(KEY_BYTES - pieceBytes, KEY_PADDING));
    const keyHigh = v128.or(high, v128.load(KEY_BYTES - pieceBytes, KEY_PADDING + 16));
    const slot = slotOf(keyLow, keyHigh);
    if (isCacheMiss(slot, keyLow, keyHigh)) {
      describePiece(at, slot);
      // A piece that is longer than a key always misses, and only now is its whole length known.
      pieceBytes = load<u32>(slot, SLOTS + LENGTH);
    }
    at += pieceBytes;

    const effects = load<u32>(slot, SLOTS + EFFECTS);
    const element = load<u32>(slot, SLOTS + ELEMENT);
    // XML forbids "]]>" in text. Every "]>" is left to the general parser.
    const mayEndCdata = u32(byte === GREATER_THAN) & u32(lastByte(textEnd) === RIGHT_BRACKET);
    if ((effects & IS_UNREADABLE) | isOutOfPlace(effects, element, depth, blockDepth) | mayEndCdata) {
      store<u32>(HAS_GIVEN_UP, 1);
      break;
    }
    store<u32>(depth << 2, element, STACK);
    depth += u32((effects & OPENS) !== 0) - u32((effects & CLOSES) !== 0);

    if (effects & IS_BLOCK) {
      textEnd = appendSeparator(textEnd - u32(lastByte(textEnd) === SPACE), LINE_FEED);
      store<u32>(tagsEnd, load<u32>(slot, SLOTS + NUMBER), TAGS + 4 * TAG_NUMBER);
      store<u32>(tagsEnd, at, TAGS + 4 * TAG_END);
      store<u32>(tagsEnd, depth, TAGS + 4 * TAG_DEPTH);
      store<u32>(tagsEnd, textEnd, TAGS + 4 * TEXT_END);
      store<u32>(tagsEnd, textEffects, TAGS + 4 * TEXT_EFFECTS);
      tagsEnd += 4 * TAG_FIELDS;
      textEffects = 0;
      blockDepth = depth;
    } else {
      textEffects |= effects;
      store<u32>(textEnd, load<u32>(slot, SLOTS + CHARACTER), TEXT);
      textEnd += load<u32>(slot, SLOTS + CHARACTER_BYTES);
      if (effects & IS_SPACE) textEnd = appendSeparator(textEnd, SPACE);
    }
  }
  return tagsEnd;
}

/**
 * Counts the line breaks in the first `length` bytes of the source.
 *
 *     count each byte that is LF, or is CR and not followed by LF
 *
 * - Each step makes a bit mask for 16 bytes, and counts its bits. A second load, one byte on, gives every byte's
 *   successor.
 * - The last step may run past `length`. The bits beyond it are subtracted afterwards, which keeps the loop simple.
 */
export function countLineBreaks(length: u32): u32 {
  let count: u32 = 0;
  let breaks: u32 = 0;
  let at: u32 = 0;
  for (; at < length; at += 16) {
    const bytes = v128.load(at, SOURCE);
    const loneReturns = v128.andnot(
      equals(bytes, CARRIAGE_RETURN),
      equals(v128.load(at, SOURCE + 1), LINE_FEED),
    );
    breaks = i8x16.bitmask(v128.or(equals(bytes, LINE_FEED), loneReturns));
    count += popcnt(breaks);
  }
  return count - popcnt(breaks >> (length + 16 - at));
}

function isWhiteSpace(byte: u32): u32 {
  return u32(byte === SPACE) | u32(byte === CARRIAGE_RETURN) | u32(byte - TAB <= LINE_FEED - TAB);
}

/** A plain byte is ASCII above the space, other than `<`, `>` and `&`. The unsigned subtraction checks both bounds. */
function isPlain(byte: u32): u32 {
  const isMarkup = u32((byte | ANGLE_BIT) === GREATER_THAN) | u32(byte === AMPERSAND);
  return u32(byte - (SPACE + 1) < 0x80 - (SPACE + 1)) & u32(!isMarkup);
}

/** Returns the length of the run of white space at `at`, up to 16. */
function countWhiteSpace(at: u32): u32 {
  const bytes = v128.load(at, SOURCE);
  const blanks = v128.or(equals(bytes, SPACE), equals(bytes, TAB));
  const lineBreaks = v128.or(equals(bytes, LINE_FEED), equals(bytes, CARRIAGE_RETURN));
  return ctz(~i8x16.bitmask(v128.or(blanks, lineBreaks)));
}

/**
 * Copies up to the first `<`, `>`, `&`, control code, non-ASCII byte or pair of spaces, and returns how many bytes that
 * is. Whole vectors are stored, and later writes replace the excess.
 */
function copyPlainRun(at: u32, textEnd: u32): u32 {
  let from = at;
  let to = textEnd;
  let stops: u32;
  do {
    const bytes = v128.load(from, SOURCE);
    v128.store(to, bytes, TEXT);
    // A non-ASCII byte is negative, so one signed comparison finds both those and the control codes.
    const unprintable = i8x16.lt_s(bytes, splat(SPACE));
    const markup = v128.or(equals(v128.or(bytes, splat(ANGLE_BIT)), GREATER_THAN), equals(bytes, AMPERSAND));
    const doubleSpaces = v128.and(equals(bytes, SPACE), equals(v128.load(from, SOURCE + 1), SPACE));
    stops = i8x16.bitmask(v128.or(v128.or(unprintable, markup), doubleSpaces));
    from += 16;
    to += 16;
  } while (stops === 0);
  return from - 16 - at + ctz(stops);
}

/** Returns the length of the piece whose first 32 bytes are `low` and `high`, or `KEY_BYTES` if it is longer. */
function measurePiece(firstByte: u32, low: v128, high: v128): u32 {
  if (u32(firstByte === LESS_THAN) | u32(firstByte === AMPERSAND)) {
    const terminator = i8x16.splat(i8(select(GREATER_THAN, SEMICOLON, firstByte === LESS_THAN)));
    const ends = i8x16.bitmask(i8x16.eq(low, terminator)) | (i8x16.bitmask(i8x16.eq(high, terminator)) << 16);
    return ctz(ends | (1 << (KEY_BYTES - 1))) + 1;
  }
  // The first byte of a UTF-8 sequence has as many leading ones as the sequence has bytes, but ASCII has none.
  const leadingOnes = clz(~(firstByte << 24));
  return select<u32>(leadingOnes, 1, leadingOnes);
}

/** Returns the offset of a key's slot in the cache, by multiplicative hashing. */
function slotOf(keyLow: v128, keyHigh: v128): u32 {
  const folded = v128.xor(keyLow, keyHigh);
  const hash =
    u64(i64x2.extract_lane(folded, 0)) * 0x9e3779b97f4a7c15 +
    u64(i64x2.extract_lane(folded, 1)) * 0xc2b2ae3d27d4eb4f;
  return u32(hash >> (64 - SLOT_BITS)) * SLOT_BYTES;
}

function isCacheMiss(slot: u32, keyLow: v128, keyHigh: v128): bool {
  return v128.any_true(
    v128.or(v128.xor(keyLow, v128.load(slot, SLOTS)), v128.xor(keyHigh, v128.load(slot, SLOTS + 16))),
  );
}

/**
 * Returns 1 for a start tag that nests too deeply, and for an end tag that does not match the innermost open element.
 * An inline element must also close within the block where it opened, so that the general parser can resume at the
 * last block's tag. `blockDepth` is the depth after that tag.
 */
function isOutOfPlace(effects: u32, element: u32, depth: u32, blockDepth: u32): u32 {
  const isMismatched = u32(element !== load<u32>(depth << 2, STACK - 4));
  const leavesBlock = u32((effects & IS_BLOCK) === 0) & u32(depth === blockDepth);
  const isTooDeep = u32((effects & OPENS) !== 0) & u32(depth > maxDepth - 2);
  return select(isMismatched | leavesBlock, isTooDeep, (effects & (OPENS | CLOSES)) === CLOSES);
}

/** Appends a space or a line feed unless the text is empty or already ends in one, and returns the new end. */
function appendSeparator(textEnd: u32, separator: u32): u32 {
  store<u8>(textEnd, separator, TEXT);
  return textEnd + u32(lastByte(textEnd) > SPACE);
}

/** The byte before an empty text is zero. */
function lastByte(textEnd: u32): u32 {
  return load<u8>(textEnd, TEXT - 1);
}

function equals(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, splat(byte));
}

function splat(byte: u32): v128 {
  return i8x16.splat(i8(byte));
}
