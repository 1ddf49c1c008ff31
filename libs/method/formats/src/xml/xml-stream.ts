import { isUtf8 } from 'node:buffer';
import { type Allocate, allocateFresh } from '../allocate.js';
import { TextDecoding, contentOf } from '../decode.js';
import { type ByteChunks, withHead } from '../decompress.js';
import { type BlockHandler, TYPESETTING } from './elements.js';
import { EVIDENCE_LENGTH, SpaceRestorer, hasLostSpaces } from './lost-spaces.js';
import { PlainXmlReader } from './plain-xml.js';
import { MAX_SOURCE_BYTES } from './scan-layout.js';
import { XmlBlockReader } from './xml-blocks.js';

const END_OF_TAG = 0x3e;
/**
 * The longest block that the plain reader handles. A longer one goes to the general reader, which enforces the limit.
 */
const LONGEST_BLOCK_BYTES = MAX_SOURCE_BYTES / 3;
/** How many bytes the plain reader gets at a time. They fit in the CPU cache, with the text and tags made from them. */
const STRETCH_BYTES = 1 << 17;

/** Feeds a file of XML to `handler`, and yields what that adds to `found` as soon as it is there. */
export async function* parseXml<Item>(
  chunks: ByteChunks,
  handler: BlockHandler,
  found: Item[],
  allocate = allocateFresh,
): AsyncGenerator<Item, void> {
  let stream: XmlStream | undefined;
  for await (const chunk of withHead(contentOf(chunks), EVIDENCE_LENGTH)) {
    const bytes = Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
    (stream ??= new XmlStream(handler, bytes, allocate)).write(bytes);
    yield* found.splice(0);
  }
  (stream ?? new XmlStream(handler, Buffer.alloc(0), allocate)).end();
  yield* found.splice(0);
}

/**
 * Combines the two XML readers. The general reader reads up to the root's start tag, and the fast plain reader
 * continues as far as it can. The general reader then reads the rest, so it is the only one that reports errors.
 */
class XmlStream {
  private readonly general: XmlBlockReader;
  private readonly decoding: TextDecoding;
  /**
   * Restores lost spaces, if the file needs that. It gets the raw bytes of UTF-8, and the decoded text of other
   * encodings.
   */
  private readonly spaces: SpaceRestorer | null;
  private isBeforeRoot: boolean;
  private plain: PlainXmlReader | null = null;
  /** A buffer whose first `waitingBytes` bytes have not yet been consumed by the plain reader. */
  private waiting = Buffer.alloc(0);
  private waitingBytes = 0;
  private leftOverBytes = 0;

  constructor(
    private readonly handler: BlockHandler,
    head: Buffer,
    private readonly allocate: Allocate,
  ) {
    this.general = new XmlBlockReader(handler);
    this.decoding = new TextDecoding(head);
    this.isBeforeRoot = this.decoding.isUtf8;
    const start = head.subarray(0, EVIDENCE_LENGTH);
    const text = this.decoding.isUtf8 ? start.toString('latin1') : new TextDecoding(head).write(start);
    this.spaces = hasLostSpaces(text) ? new SpaceRestorer() : null;
  }

  write(chunk: Buffer): void {
    const { spaces, decoding } = this;
    if (!spaces) this.read(chunk);
    else if (decoding.isUtf8) this.read(Buffer.from(spaces.write(chunk.toString('latin1')), 'latin1'));
    else this.general.write(spaces.write(decoding.write(chunk)));
  }

  end(): void {
    const rest = this.spaces?.end() ?? '';
    if (this.decoding.isUtf8) this.read(Buffer.from(rest, 'latin1'));
    else this.general.write(rest);
    if (this.plain) this.handOver(this.plain);
    this.general.write(this.decoding.end());
    this.general.end();
  }

  private read(chunk: Buffer): void {
    let rest = this.isBeforeRoot ? this.readProlog(chunk) : chunk;
    for (; this.plain && rest.length > 0; rest = rest.subarray(STRETCH_BYTES)) {
      const stretch = rest.subarray(0, STRETCH_BYTES);
      const needed = this.waitingBytes + stretch.length;
      if (this.waiting.length < needed) this.waiting = Buffer.concat([this.waiting], 2 * needed);
      this.waiting.set(stretch, this.waitingBytes);
      // Wait until the unconsumed bytes have doubled, so that a long block is not rescanned for every small chunk.
      if ((this.waitingBytes = needed) >= 2 * this.leftOverBytes) this.readPlain(this.plain);
    }
    if (!this.plain) this.general.write(this.decoding.write(rest));
  }

  private readProlog(chunk: Buffer): Buffer {
    let at = 0;
    for (let end; this.isBeforeRoot && (end = chunk.indexOf(END_OF_TAG, at) + 1) > 0; at = end) {
      const text = this.decoding.write(chunk.subarray(at, end));
      this.general.write(text);
      // After a byte that is not UTF-8 the decoder may hold back the end of the tag.
      const isWhole = text.endsWith('>');
      const element = this.general.plainRoot;
      this.isBeforeRoot = isWhole && !this.general.hasRoot;
      if (isWhole && element !== undefined)
        this.plain = new PlainXmlReader(this.handler, { element, isTypesetting: TYPESETTING.has(element) });
    }
    return chunk.subarray(at);
  }

  private readPlain(plain: PlainXmlReader): void {
    const bytes = this.waiting.subarray(0, this.waitingBytes);
    const whole = bytes.subarray(0, bytes.lastIndexOf(END_OF_TAG) + 1);
    const isValid = isUtf8(whole);
    const used = isValid ? plain.read(whole, this.allocate) : 0;
    bytes.copyWithin(0, used);
    this.leftOverBytes = this.waitingBytes -= used;
    if (!isValid || plain.hasGivenUp || this.leftOverBytes > LONGEST_BLOCK_BYTES) this.handOver(plain);
  }

  private handOver({ openElements, lineBreaks }: PlainXmlReader): void {
    this.plain = null;
    this.general.skip(openElements, lineBreaks);
    this.general.write(this.decoding.write(this.waiting.subarray(0, this.waitingBytes)));
  }
}
