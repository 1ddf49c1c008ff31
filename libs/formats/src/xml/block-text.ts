import { asRunningText } from '../decode.js';
import { Utf8Text } from '../utf8-text.js';

const [LINE_FEED, SPACE] = [0x0a, 0x20];
const [STABLE, COMBINING, WHITE, INVISIBLE, FORBIDDEN] = [1, 2, 3, 4, 5];
const kinds = new Uint8Array(0x10000);

/** Of a character that is not plain ASCII. Beyond 16 bits, any is taken to be one that may combine. */
function kindOf(codePoint: number): number {
  if (codePoint >= kinds.length) return COMBINING;
  if (kinds[codePoint] === 0) {
    const character = asRunningText(String.fromCharCode(codePoint));
    if (character === '') kinds[codePoint] = INVISIBLE;
    else if (codePoint >= 0xfffe) kinds[codePoint] = FORBIDDEN;
    else if (/\s/.test(character)) kinds[codePoint] = WHITE;
    else if (/[\p{M}\p{sc=Hangul}]/u.test(character) || character.normalize() !== character)
      kinds[codePoint] = COMBINING;
    else kinds[codePoint] = STABLE;
  }
  return kinds[codePoint]!;
}

/** Collects blocks of UTF-8, a line each, with their white space collapsed and no invisible characters. */
export class BlockText {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private start = 0;
  private length = 0;
  private mayCombine = false;

  /** Markup must give no more bytes than it has. */
  constructor(most: number) {
    this.bytes = Buffer.allocUnsafeSlow(most + 4);
    this.view = new DataView(this.bytes.buffer);
  }

  get lastByte(): number | undefined {
    return this.bytes[this.length - 1];
  }

  /**
   * Adds ASCII up to the first `<`, `>`, `&`, control code or pair of spaces, four bytes at a time, and returns where
   * it stopped. `source` must have such a byte, and four more.
   */
  addPlain(source: DataView, from: number): number {
    const { view } = this;
    for (let at = from, to = this.length; ; at += 4, to += 4) {
      const four = source.getInt32(at, true);
      view.setInt32(to, four, true);
      // Taking one from each byte sets the top bit of the first that is zero.
      const bracket = (four | 0x02020202) ^ 0x3e3e3e3e;
      const ampersand = four ^ 0x26262626;
      const spaces = (four ^ 0x20202020) | (source.getInt32(at + 1, true) ^ 0x20202020);
      const zeros = (bracket - 0x01010101) | (ampersand - 0x01010101) | ((spaces - 0x01010101) & ~spaces);
      const stops = (four | (four - 0x20202020) | zeros) & 0x80808080;
      if (stops === 0) continue;
      const plain = (31 - Math.clz32(stops & -stops)) >> 3;
      this.length = to + plain;
      return at + plain;
    }
  }

  addSpace(): void {
    if (this.length > this.start && this.bytes[this.length - 1] !== SPACE) this.bytes[this.length++] = SPACE;
  }

  /** Adds the character at `at`, and returns where the next begins; -1 for one that XML forbids. */
  addCharacter(source: Buffer, at: number): number {
    const lead = source[at]!;
    const size = lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    let codePoint = size === 1 ? lead : lead & (0x7f >> size);
    for (let next = 1; next < size; next++) codePoint = (codePoint << 6) | (source[at + next]! & 0x3f);
    const kind = kindOf(codePoint);
    if (kind === WHITE) this.addSpace();
    if (kind === COMBINING) this.mayCombine = true;
    if (kind <= COMBINING)
      for (let next = 0; next < size; next++) this.bytes[this.length++] = source[at + next]!;
    return kind === FORBIDDEN ? -1 : at + size;
  }

  /** Ends the block, and gives its text unless it is empty. */
  finish(): Utf8Text | string | null {
    const { bytes, start, mayCombine } = this;
    if (this.length === start) return null;
    const end = bytes[this.length - 1] === SPACE ? this.length - 1 : this.length;
    bytes[end] = LINE_FEED;
    this.start = this.length = end + 1;
    this.mayCombine = false;
    return mayCombine ? bytes.toString('utf8', start, end).normalize() : new Utf8Text(bytes, start, end);
  }
}
