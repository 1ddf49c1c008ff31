import { isAscii, isUtf8, transcode } from 'node:buffer';
import { createRequire } from 'node:module';
import { InputError, LIMITS } from '@regdata/domain';
import type Iconv from 'iconv-lite';
import { type ByteChunks, decompress, withHead } from './decompress.js';
import { unwrapSavedPage } from './saved-page.js';

let loaded: typeof Iconv | undefined;

/** Loads iconv-lite on first use. Most files are UTF-8, so most threads never need it. */
function iconv(): typeof Iconv {
  return (loaded ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv);
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** UTF-8, in which any byte that is not valid UTF-8 is read as Windows-1252 (and so as Latin-1). */
class LenientUtf8Decoder implements Decoder {
  private unfinished: Buffer = Buffer.alloc(0);

  write(chunk: Buffer): string {
    const bytes = this.unfinished.length ? Buffer.concat([this.unfinished, chunk]) : chunk;
    let end = bytes.length;
    for (let back = 1; back <= Math.min(3, bytes.length); back++) {
      if (sequenceLength(bytes[bytes.length - back]!) > back) end = bytes.length - back;
    }
    this.unfinished = Buffer.from(bytes.subarray(end));
    return decodeMixed(bytes.subarray(0, end));
  }

  end(): string {
    return decodeMixed(this.unfinished);
  }
}

function sequenceLength(lead: number): number {
  return lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1;
}

function decodeMixed(bytes: Buffer): string {
  // V8's own decoder is several times slower on text that is not all ASCII.
  if (isUtf8(bytes))
    return isAscii(bytes)
      ? bytes.toString('latin1')
      : transcode(bytes, 'utf8', 'utf16le').toString('utf16le');
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at]! < 0x80) continue;
    const sequence = bytes.subarray(at, at + sequenceLength(bytes[at]!));
    if (isUtf8(sequence)) {
      at += sequence.length - 1;
    } else {
      text += bytes.toString('utf8', start, at) + iconv().decode(sequence.subarray(0, 1), 'windows-1252');
      start = at + 1;
    }
  }
  return text + bytes.toString('utf8', start);
}

/** How many bytes to read before choosing an encoding. It is enough for an XML declaration. */
const HEAD_BYTES = 80;
/**
 * Declared encodings that are ignored in favour of the bytes themselves, because editors often convert a file among
 * these and leave its declaration unchanged.
 */
const WESTERN = /^(utf|.*ascii|iso-?8859-?1$|latin-?1$|.*1252)/i;

function decoderFor(head: Uint8Array): Decoder {
  const [a, b, c, d] = head;
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return iconv().getDecoder('utf-16le');
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return iconv().getDecoder('utf-16be');
  const declaration = Buffer.from(head.subarray(0, HEAD_BYTES)).toString('latin1');
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)["']/.exec(declaration)?.[1] ?? 'utf-8';
  return !WESTERN.test(declared) && iconv().encodingExists(declared)
    ? iconv().getDecoder(declared)
    : new LenientUtf8Decoder();
}

// Byte-order marks, soft hyphens and control codes are not text and do not split a word.
// eslint-disable-next-line no-control-regex
const INVISIBLE = /[\0-\x08\x0e-\x1f\xad\ufeff]/g;
const INVISIBLE_OR_FEED = new RegExp(INVISIBLE.source.replace('[', '[\\v\\f'), 'g');

/**
 * Removes invisible characters and composes each letter with its accent (Unicode NFC). Call it after entities have been
 * decoded.
 */
export function composed(text: string): string {
  return text.replace(INVISIBLE, '').normalize();
}

export function asRunningText(text: string): string {
  return text.replace(INVISIBLE_OR_FEED, (code) => (code === '\v' || code === '\f' ? ' ' : ''));
}

/**
 * A file's content, decompressed if it is gzipped and unwrapped if a browser saved it. The first chunk is long enough
 * to detect the encoding.
 */
export async function* contentOf(chunks: ByteChunks): AsyncGenerator<Buffer, void> {
  for await (const chunk of withHead(unwrapSavedPage(decompress(chunks)), HEAD_BYTES))
    yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.byteLength);
}

/** Decodes UTF-8, UTF-16, Windows-1252 or what XML declares. */
export class TextDecoding {
  private readonly decoder: Decoder;

  constructor(
    head: Buffer,
    private readonly clean = asRunningText,
  ) {
    this.decoder = decoderFor(head);
  }

  get isUtf8(): boolean {
    return this.decoder instanceof LenientUtf8Decoder;
  }

  write(bytes: Buffer): string {
    return this.clean(this.decoder.write(bytes));
  }

  end(): string {
    return this.clean(this.decoder.end() ?? '');
  }
}

/** Chunks are decoded in pieces of this size, because a chunk can be a whole file of which only the start is wanted. */
const PIECE_BYTES = 1 << 15;

async function* decodeText(chunks: ByteChunks, clean = asRunningText): AsyncGenerator<string, void> {
  let decoding: TextDecoding | undefined;
  for await (const chunk of contentOf(chunks)) {
    decoding ??= new TextDecoding(chunk, clean);
    for (let at = 0; at < chunk.length; at += PIECE_BYTES)
      yield decoding.write(chunk.subarray(at, at + PIECE_BYTES));
  }
  yield decoding?.end() ?? '';
}

/** Reads the first `length` characters of a file, or all of them by default. It stops early once `isEnough` is true. */
export async function readText(
  chunks: ByteChunks,
  length = Infinity,
  isEnough?: (head: string) => boolean,
): Promise<string> {
  let text = '';
  for await (const piece of decodeText(chunks)) {
    if ((text += piece).length >= length || isEnough?.(text)) break;
  }
  return text.slice(0, length);
}

/** Reads the whole text of a file, keeping its control codes and soft hyphens. */
export async function readUnchangedText(chunks: ByteChunks): Promise<string> {
  let text = '';
  for await (const piece of decodeText(chunks, String)) text += piece;
  return text;
}

/**
 * Reads the whole text of printed pages, keeping the form feeds between them. A soft hyphen at the end of a line was
 * printed, so it becomes a hyphen.
 */
export async function readPagedText(chunks: ByteChunks): Promise<string> {
  return composed((await readUnchangedText(chunks)).replace(/\xad(?=[\r\n])/g, '-'));
}

/** A parser that is fed text piece by piece. Where the pieces are cut makes no difference. */
export interface TextSink {
  write(text: string): void;
  end(): void;
}

export function tooLong(unit: 'paragraph' | 'line'): InputError {
  return new InputError(
    `too large: one ${unit} passes the limit of ${LIMITS.runCharacters.toLocaleString('en-US')} characters`,
  );
}

/** Feeds a file to a parser, and yields what the parser adds to `found` as soon as it is there. */
export async function* parseStream<Item>(
  chunks: ByteChunks,
  parser: TextSink,
  found: Item[],
): AsyncGenerator<Item, void> {
  for await (const text of decodeText(chunks)) {
    parser.write(text);
    yield* found.splice(0);
  }
  parser.end();
  yield* found.splice(0);
}
