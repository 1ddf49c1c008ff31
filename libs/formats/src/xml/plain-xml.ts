import { LIMITS } from '@regdata/domain';
import { BlockText } from './block-text.js';
import type { BlockHandler } from './elements.js';
import { type Markup, markupAt } from './markup.js';

const [TAB, LINE_FEED, RETURN, SPACE] = [0x09, 0x0a, 0x0d, 0x20];
const [AMPERSAND, SEMICOLON, LESS, GREATER, BRACKET] = [0x26, 0x3b, 0x3c, 0x3e, 0x5d];

/** What must follow the bytes that are read: it ends any markup, and is long enough to read ahead into. */
export const PADDING = Buffer.from('<>;    ');

type Holder = Pick<Markup, 'element' | 'isTypesetting'>;

/**
 * Reads what lies within a document's root as `XmlBlockReader` does, but from UTF-8 and four times as fast. It
 * knows only elements, text, references, comments and instructions, and gives up at anything else or any fault.
 */
export class PlainXmlReader {
  hasGivenUp = false;
  /** In the bytes that were used. */
  lineBreaks = 0;
  /** The open elements below the root. The first `settled` are those after the bytes that were used. */
  private readonly open: string[] = [];
  private settled = 0;
  private readonly holders: Holder[];

  constructor(
    private readonly handler: BlockHandler,
    root: Holder,
  ) {
    this.holders = [root];
  }

  get openElements(): readonly string[] {
    return this.open;
  }

  /** Reads `length` bytes of valid UTF-8 up to the end of the last whole block, and returns how many that is. */
  read(source: Buffer, length: number): number {
    const { open } = this;
    const view = new DataView(source.buffer, source.byteOffset, source.length);
    const text = new BlockText(length);
    let used = 0;
    let lineBreaks = 0;
    let at = 0;
    while (at >= 0 && at < length) {
      let byte = source[at]!;
      if (byte === LESS || byte === AMPERSAND) {
        const markup = markupAt(source, at, byte === LESS ? GREATER : SEMICOLON);
        if (!markup || !this.isInPlace(markup)) {
          at = -1;
          break;
        }
        at += markup.bytes.length;
        lineBreaks += markup.lineBreaks;
        if (markup.opens && !markup.closes) open.push(markup.element);
        if (markup.closes && !markup.opens) open.pop();
        if (markup.isBlock) {
          this.endBlock(text, markup);
          this.lineBreaks += lineBreaks;
          this.settled = open.length;
          lineBreaks = 0;
          used = at;
        } else if (markup.text) {
          text.addCharacter(markup.text, 0);
        }
      } else if (byte === SPACE || byte === LINE_FEED || byte === RETURN || byte === TAB) {
        text.addSpace();
        do {
          if (byte === LINE_FEED || (byte === RETURN && source[at + 1] !== LINE_FEED)) lineBreaks++;
          do byte = source[++at]!;
          while (byte === SPACE);
        } while (byte === LINE_FEED || byte === RETURN || byte === TAB);
      } else if (byte > SPACE && byte < 0x80 && byte !== GREATER) {
        at = text.addPlain(view, at);
      } else {
        // XML forbids "]]>".
        at = byte === GREATER && text.lastByte === BRACKET ? -1 : text.addCharacter(source, at);
      }
    }
    this.hasGivenUp = at < 0;
    open.length = this.settled;
    return used;
  }

  /** Only an inline element that was opened within the block may close there, so that a block can be read again. */
  private isInPlace({ opens, closes, element, isBlock }: Markup): boolean {
    const { open } = this;
    if (opens) return open.length + 2 <= LIMITS.xmlDepth;
    return !closes || (open.length > (isBlock ? 0 : this.settled) && open[open.length - 1] === element);
  }

  private endBlock(text: BlockText, tag: Markup): void {
    const { handler, holders } = this;
    const block = text.finish();
    const { element, isTypesetting } = holders[holders.length - 1]!;
    if (
      block !== null &&
      !isTypesetting &&
      (typeof block === 'string' || !handler.takeUnread?.(block, element))
    )
      handler.block(block.toString(), element);
    if (tag.opens) {
      holders.push(tag);
      handler.open(tag.element, tag.attributes);
    }
    if (tag.closes) {
      holders.pop();
      handler.close(tag.element);
    }
  }
}
