export const SPACE = 1;
export const WORD = 2;
export const SIGN = 3;

/** Python's `\w`, which the guide's word count is defined by. JavaScript's is ASCII only. */
export const WORD_CHARACTER = /[\p{L}\p{N}_]/u;
/** Python's `\s`. */
// eslint-disable-next-line no-control-regex
const SPACE_CHARACTER = /[\p{White_Space}\x1c-\x1f]/u;

/** Matches the same words and signs, in order, that a `Lexicon` gives ids to. */
export const TOKENS = new RegExp(`${WORD_CHARACTER.source}+|(?!${SPACE_CHARACTER.source})[^]`, 'gu');

const classes = new Uint8Array(0x110000);

export function classOf(codePoint: number): number {
  if (classes[codePoint] === 0) {
    const character = String.fromCodePoint(codePoint);
    classes[codePoint] = WORD_CHARACTER.test(character)
      ? WORD
      : SPACE_CHARACTER.test(character)
        ? SPACE
        : SIGN;
  }
  return classes[codePoint]!;
}

/** A look-up table that maps each ASCII word character to its lower-case byte, and any other byte to 0. */
export const ASCII_WORD_BYTES = new Uint8Array(256).map((_zero, byte) =>
  byte < 0x80 && classOf(byte) === WORD ? String.fromCharCode(byte).toLowerCase().charCodeAt(0) : 0,
);

export function sequenceLength(lead: number): number {
  return lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The code point that starts at `at` in valid UTF-8. */
export function codePointAt(bytes: Uint8Array, at: number): number {
  const length = sequenceLength(bytes[at]!);
  let codePoint = length === 1 ? bytes[at]! : bytes[at]! & (0x7f >> length);
  for (let next = 1; next < length; next++) codePoint = (codePoint << 6) | (bytes[at + next]! & 0x3f);
  return codePoint;
}

/** The offset at which the word that continues at `from` ends. */
export function endOfWord(bytes: Uint8Array, from: number): number {
  let at = from;
  for (;;) {
    while (at < bytes.length && ASCII_WORD_BYTES[bytes[at]!] !== 0) at++;
    if (at >= bytes.length || bytes[at]! < 0x80 || classOf(codePointAt(bytes, at)) !== WORD) return at;
    at += sequenceLength(bytes[at]!);
  }
}

export function asBuffer(text: string | Uint8Array): Buffer {
  return typeof text === 'string'
    ? Buffer.from(text)
    : Buffer.from(text.buffer, text.byteOffset, text.length);
}
