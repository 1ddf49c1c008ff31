import type { Allocate } from '../allocate.js';
import { Utf8Text } from '../utf8-text.js';
import type { BlockHandler } from './elements.js';
import type { Markup } from './markup.js';
import {
  MAY_COMBINE,
  TAG_DEPTH,
  TAG_END,
  TAG_FIELDS,
  TAG_NUMBER,
  TEXT_EFFECTS,
  TEXT_END,
} from './scan-layout.js';
import { type Scan, XmlScanner } from './xml-scanner.js';

type Holder = Pick<Markup, 'element' | 'isTypesetting'>;

const [HEEDED, SKIMMED] = [1, 2];

/**
 * The fast path for XML. It reads the content of a document's root as `XmlBlockReader` does, but directly from UTF-8
 * and many times as fast. It handles only elements, text, references, comments and processing instructions, and gives
 * up at anything else or at any error.
 */
export class PlainXmlReader {
  hasGivenUp = false;
  /** The number of line breaks in the bytes consumed so far. */
  lineBreaks = 0;
  /** The elements below the root that are still open after the bytes consumed so far. */
  openElements: readonly string[] = [];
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
    const scan = scanner.scan(source, this.openElements, allocate);
    const used = scan.tags.at(TAG_END - TAG_FIELDS) ?? 0;
    this.hasGivenUp = scan.hasGivenUp;
    this.openElements = scan.openElements;
    this.lineBreaks += scanner.lineBreaks(used);
    this.report(scan);
    return used;
  }

  private report(scan: Scan): void {
    const { tags, markups, text } = scan;
    const { skimmer } = this.handler;
    const skimStates = new Uint8Array(markups.length);
    for (let at = 0, start = 0; at < tags.length; start = tags[at + TEXT_END]!, at += TAG_FIELDS) {
      const tag = markups[tags[at + TAG_NUMBER]!]!;
      const end = tags[at + TEXT_END]!;
      if (end > start) this.reportBlock(new Utf8Text(text, start, end - 1), tags[at + TEXT_EFFECTS]!);
      const last = tag.opens && skimmer?.isSkimming ? lastSkimmed(scan, at, skimmer.heeded, skimStates) : -1;
      if (last < 0) this.reportTag(tag);
      else if (tags[(at = last) + TEXT_END]! > end)
        skimmer!.takeLines(new Utf8Text(text, end, tags[at + TEXT_END]! - 1));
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

/**
 * The offset of the last tag in the run of complete elements that can be skimmed from `first` on, or -1. `skimStates`
 * caches whether each distinct tag is heeded or skimmed.
 */
function lastSkimmed(
  { tags, markups }: Scan,
  first: number,
  heeded: ReadonlySet<string>,
  skimStates: Uint8Array,
): number {
  const level = tags[first + TAG_DEPTH]! - (markups[tags[first + TAG_NUMBER]!]!.closes ? 0 : 1);
  let last = -1;
  for (let at = first; at < tags.length && tags[at + TAG_DEPTH]! >= level; at += TAG_FIELDS) {
    const number = tags[at + TAG_NUMBER]!;
    if (skimStates[number] !== SKIMMED) {
      const { isTypesetting, element } = markups[number]!;
      if (skimStates[number] === HEEDED || isTypesetting || heeded.has(element)) {
        skimStates[number] = HEEDED;
        break;
      }
      skimStates[number] = SKIMMED;
    }
    if (tags[at + TEXT_EFFECTS]! & MAY_COMBINE && at > first) break;
    // Stop at text between two sibling elements, because it belongs to their parent.
    if (last === at - TAG_FIELDS && tags[at + TEXT_END]! > tags[last + TEXT_END]!) break;
    if (tags[at + TAG_DEPTH] === level) last = at;
  }
  return last;
}
