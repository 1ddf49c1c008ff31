import { LIMITS } from '@regdata/domain';
import type { Allocate } from '../allocate.js';
import { Utf8Text } from '../utf8-text.js';
import type { BlockHandler } from './elements.js';
import type { Markup } from './markup.js';
import {
  IS_UNREADABLE,
  MAY_COMBINE,
  TAG_END,
  TAG_FIELDS,
  TAG_NUMBER,
  TEXT_EFFECTS,
  TEXT_END,
} from './scan-kernels.js';
import { type Scan, XmlScanner } from './xml-scanner.js';

type Holder = Pick<Markup, 'element' | 'isTypesetting'>;

const [UNKNOWN, HEEDED, SKIMMED] = [0, 1, 2];

/**
 * Reads what lies within a document's root as `XmlBlockReader` does, but from UTF-8 and many times as fast. It
 * knows only elements, text, references, comments and instructions, and gives up at anything else or any fault.
 */
export class PlainXmlReader {
  hasGivenUp = false;
  /** In the bytes that were used. */
  lineBreaks = 0;
  /** Below the root, after the bytes that were used. */
  readonly openElements: string[] = [];
  private readonly holders: Holder[];

  constructor(
    private readonly handler: BlockHandler,
    root: Holder,
  ) {
    this.holders = [root];
  }

  /** Reads up to the end of the last whole block, and returns how many bytes that is. */
  read(source: Buffer, allocate: Allocate): number {
    const scanner = XmlScanner.ofThread;
    const scan = scanner.scan(source, allocate);
    const end = this.checkNesting(scan);
    const used = end === 0 ? 0 : scan.tags[end - TAG_FIELDS + TAG_END]!;
    this.lineBreaks += scanner.lineBreaks(used);
    this.report(scan, end);
    return used;
  }

  /**
   * Returns the end, in the list of tags, of the last sound block. Only an inline element that was opened within a
   * block may close there, so that the block can be read again.
   */
  private checkNesting({ tags, markups }: Scan): number {
    const open = this.openElements;
    let settled = open.length;
    let depth = settled;
    let end = 0;
    let at = 0;
    for (; at < tags.length && (tags[at + TEXT_EFFECTS]! & IS_UNREADABLE) === 0; at += TAG_FIELDS) {
      const { opens, closes, element, isBlock } = markups[tags[at + TAG_NUMBER]!]!;
      if (opens) {
        if (depth + 2 > LIMITS.xmlDepth) break;
        if (!closes) open[depth++] = element;
      } else if (depth > (isBlock ? 0 : settled) && open[depth - 1] === element) depth--;
      else break;
      if (isBlock) {
        settled = depth;
        end = at + TAG_FIELDS;
      }
    }
    this.hasGivenUp = at < tags.length;
    open.length = settled;
    return end;
  }

  private report(scan: Scan, end: number): void {
    const { tags, markups, text } = scan;
    const { skimmer } = this.handler;
    const standings = new Uint8Array(markups.length);
    for (let at = 0, textEnd = 0; at < end; at += TAG_FIELDS) {
      const tag = markups[tags[at + TAG_NUMBER]!]!;
      if (!tag.isBlock) continue;
      const textStart = textEnd;
      textEnd = tags[at + TEXT_END]!;
      if (textEnd > textStart)
        this.reportBlock(new Utf8Text(text, textStart, textEnd - 1), tags[at + TEXT_EFFECTS]!);
      const last =
        tag.opens && skimmer?.isSkimming ? lastSkimmed(scan, at, end, skimmer.heeded, standings) : -1;
      if (last < 0) {
        this.reportTag(tag);
        continue;
      }
      at = last;
      if (tags[at + TEXT_END]! > textEnd)
        skimmer!.takeLines(new Utf8Text(text, textEnd, tags[at + TEXT_END]! - 1));
      textEnd = tags[at + TEXT_END]!;
    }
  }

  private reportBlock(block: Utf8Text, effects: number): void {
    const { handler, holders } = this;
    const { element, isTypesetting } = holders[holders.length - 1]!;
    if (isTypesetting) return;
    if (effects & MAY_COMBINE) handler.block(block.toString().normalize(), element);
    else if (!handler.takeUnread?.(block, element)) handler.block(block.toString(), element);
  }

  private reportTag(tag: Markup): void {
    if (tag.opens) {
      this.holders.push(tag);
      this.handler.open(tag.element, tag.attributes);
    }
    if (tag.closes) {
      this.holders.pop();
      this.handler.close(tag.element);
    }
  }
}

/** The last tag of the whole elements that can be skimmed from `first` on, or -1. `standings` remembers each tag's. */
function lastSkimmed(
  { tags, markups }: Scan,
  first: number,
  end: number,
  heeded: ReadonlySet<string>,
  standings: Uint8Array,
): number {
  let last = -1;
  for (let at = first, depth = 0; at < end; at += TAG_FIELDS) {
    const number = tags[at + TAG_NUMBER]!;
    const tag = markups[number]!;
    if (!tag.isBlock) continue;
    if (standings[number] === UNKNOWN)
      standings[number] = tag.isTypesetting || heeded.has(tag.element) ? HEEDED : SKIMMED;
    if (standings[number] === HEEDED || (at > first && tags[at + TEXT_EFFECTS]! & MAY_COMBINE)) break;
    // Text between two of them is that of the element around them.
    if (depth === 0 && last >= 0 && (!tag.opens || tags[at + TEXT_END]! > tags[last + TEXT_END]!)) break;
    depth += Number(tag.opens) - Number(tag.closes);
    if (depth === 0) last = at;
  }
  return last;
}
