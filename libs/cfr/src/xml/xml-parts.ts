import type { Division } from '@regdata/domain';
import {
  type Allocate,
  type Attributes,
  type BlockHandler,
  type Utf8Text,
  joinLines,
} from '@regdata/formats';
import { type Report, headinglessNote, openingOf } from '../findings.js';
import {
  isSamePart,
  parseDivisionHeading,
  parsePartHeading,
  partOfAppendix,
  partOfSection,
} from '../headings.js';
import { type Block, END_OF_SECTION, headingMark, isText, landmarksAmong, sectionMark } from './blocks.js';
import { ContentsList } from './contents-list.js';
import {
  BETWEEN_PARTS,
  CHAPTER,
  HEADING,
  PART,
  QUOTATION,
  SECTION,
  TELLING,
  rolesOf,
} from './element-roles.js';

const ONLY_RESERVED = /^[^\n]*\n\[reserved\]$/i;

interface Draft {
  readonly part: string;
  readonly division: Division | null;
  readonly volume: string;
  readonly blocks: Block[];
  firstSection?: string;
  /** A part heading with no `PART` element. It starts a part if that part's sections follow. */
  strayHeading?: { readonly part: string; readonly at: number } | undefined;
}

/** An open element that decides whose text is being read. */
interface Scope {
  owner: Draft | null;
  awaitsHeading: boolean;
  readonly elements: string[];
  quotationDepth: number;
  contents: ContentsList | null;
}

/**
 * Splits annual and eCFR XML into parts. GPO's nesting is unreliable, so an element only proposes where a
 * part begins and ends: headings and section numbers decide.
 */
export class XmlParts implements BlockHandler {
  private readonly scopes: Scope[] = [newScope(null, false)];
  private drafts: Draft[] = [];
  /** Blocks with no owner since the last boundary, for a section that turns up without a part heading. */
  private unowned: Block[] = [];
  private division: Division | null = null;
  private ancestorLabel = '';
  private volume = '';

  constructor(
    private readonly title: number,
    private readonly report: Report,
    private readonly allocate: Allocate,
  ) {}

  get isSkimming(): boolean {
    return !this.scope.contents;
  }

  private get scope(): Scope {
    return this.scopes[this.scopes.length - 1]!;
  }

  open(element: string, attributes: Attributes): void {
    const { scope } = this;
    if (element === 'DIV1') this.volume = attributes['N'] ?? '';
    if (element === 'PARENT') this.ancestorLabel = attributes['HEADING'] ?? '';
    const roles = rolesOf(element);
    if (roles & CHAPTER) this.division = null;
    if (roles & (PART | BETWEEN_PARTS)) {
      this.unowned = [];
      const isPart = roles === PART;
      this.scopes.push(newScope(isPart ? scope.owner : null, isPart));
      return;
    }
    scope.elements.push(element);
    if (roles & QUOTATION) scope.quotationDepth++;
    if (element === 'CONTENTS') scope.contents ??= new ContentsList();
    else scope.contents?.open(element);
  }

  close(element: string): void {
    const { scope } = this;
    const roles = rolesOf(element);
    if (roles & (PART | BETWEEN_PARTS)) {
      this.unowned = [];
      this.scopes.pop();
      return;
    }
    scope.elements.pop();
    if (roles & QUOTATION) scope.quotationDepth--;
    if (roles & SECTION && scope.quotationDepth === 0 && !scope.contents) this.keep(END_OF_SECTION);
    scope.contents?.close(element);
    if (element === 'CONTENTS' && scope.contents) {
      for (const note of scope.contents.keptNotes()) this.keep(note);
      scope.contents = null;
    }
  }

  /** `kept` is the same text. As bytes it is joined to its neighbours at no cost. */
  block(text: string, element: string, kept: Block = text): void {
    const { scope } = this;
    if (scope.awaitsHeading && this.readPartHeading(text, element)) return;
    if (scope.contents) {
      if (scope.contents.hold(text, element)) return;
      const { blocks, firstSection } = scope.contents.body();
      scope.contents = null;
      this.readSectionNumber(firstSection);
      const first = Math.max(blocks.lastIndexOf(firstSection), 0);
      const marked = (blocks as Block[]).toSpliced(first, 0, sectionMark(firstSection));
      for (const block of [...marked, text]) this.keep(block);
      return;
    }
    if (!scope.owner && this.readDivisionHeading(text, element)) return;
    if (scope.quotationDepth === 0 && isSectionNumber(element, scope)) {
      this.readSectionNumber(text);
      this.keep(sectionMark(text));
    } else if (isHeading(element)) {
      this.readOtherHeading(text);
      this.keep(headingMark(text, scope.elements.at(-2) ?? '', scope.quotationDepth));
    }
    this.keep(kept);
  }

  takeUnread(text: Utf8Text, element: string): boolean {
    const { scope } = this;
    if (scope.contents) return !scope.awaitsHeading && scope.contents.hold(text, element);
    if (rolesOf(element) & TELLING) this.block(text.toString(), element, text);
    else this.keep(text);
    return true;
  }

  takeLines(blocks: Utf8Text): void {
    this.keep(blocks);
  }

  end(): void {
    for (const draft of this.drafts.splice(0)) this.finish(draft);
  }

  private keep(block: Block): void {
    (this.scope.owner?.blocks ?? this.unowned).push(block);
  }

  private readPartHeading(text: string, element: string): boolean {
    const { scope } = this;
    const isPartHeading =
      isHeading(element) && scope.elements.every((name) => isHeading(name) || name === 'CONTENTS');
    const heading = isPartHeading ? parsePartHeading(text, this.title) : null;
    if (!heading) return false;
    scope.awaitsHeading = false;
    const isRevisionInNote =
      this.scopes.at(-2)!.quotationDepth > 0 && isSamePart(heading.part, scope.owner?.part);
    if (!isRevisionInNote) scope.owner = heading.isPlaceholder ? null : this.startDraft(heading.part, []);
    this.keep(text);
    return true;
  }

  private readDivisionHeading(text: string, element: string): boolean {
    const heading = element === 'PARENT' ? `${this.ancestorLabel}—${text}` : text;
    if (this.scope.quotationDepth > 0 || !(element === 'PARENT' || isHeading(element))) return false;
    const division = parseDivisionHeading(heading);
    if (division) this.division = division;
    return division !== null || /^subchapter\b/i.test(heading);
  }

  private readSectionNumber(text: string): void {
    const { scope } = this;
    const { owner } = scope;
    const part = partOfSection(text, this.title);
    scope.awaitsHeading = false;
    if (part !== null && !isSamePart(part, owner?.part)) {
      const stray = owner?.strayHeading;
      if (owner && stray && isSamePart(part, stray.part))
        scope.owner = this.moveTo(stray.part, owner, stray.at);
      else if (!owner || isSamePart(part, this.drafts.at(-1)?.part)) this.adopt(part);
    }
    if (!scope.owner) return;
    scope.owner.strayHeading = undefined;
    scope.owner.firstSection ??= /\d\S*/.exec(text)?.[0] ?? text;
  }

  private readOtherHeading(text: string): void {
    const { owner, quotationDepth } = this.scope;
    if (!owner) {
      const part = quotationDepth <= 1 ? partOfAppendix(text, this.title) : null;
      if (part !== null) this.adopt(part);
    } else if (quotationDepth === 0 && text.startsWith('PART')) {
      const heading = parsePartHeading(text, this.title);
      if (heading) owner.strayHeading = { part: heading.part, at: owner.blocks.length };
    }
  }

  /** Gives text that stands outside its part to that part: the latest one if its element closed early. */
  private adopt(part: string): void {
    const latest = this.drafts.at(-1);
    const blocks = this.unowned.splice(0);
    if (latest && isSamePart(part, latest.part)) {
      latest.blocks.push(...blocks);
      this.scope.owner = latest;
    } else {
      const lines = blocks.filter(isText).flatMap((block) => String(block).split('\n'));
      if (!lines.some((line) => isSamePart(part, parsePartHeading(line, this.title)?.part)))
        this.report(headinglessNote(part));
      this.scope.owner = this.startDraft(part, blocks);
    }
  }

  private moveTo(part: string, from: Draft, at: number): Draft {
    from.strayHeading = undefined;
    return this.startDraft(part, from.blocks.splice(at));
  }

  private startDraft(part: string, blocks: Block[]): Draft {
    const isOpen = (draft: Draft): boolean => this.scopes.some((scope) => scope.owner === draft);
    for (const draft of this.drafts) if (!isOpen(draft)) this.finish(draft);
    const draft: Draft = { part, blocks, division: this.division, volume: this.volume };
    this.drafts = [...this.drafts.filter(isOpen), draft];
    return draft;
  }

  private finish({ part, division, volume, blocks, firstSection }: Draft): void {
    const bytes = joinLines(blocks.filter(isText), this.allocate);
    if (ONLY_RESERVED.test(bytes.toString('latin1', 0, bytes.indexOf('\n') + '\n[reserved]\n'.length)))
      return;
    let text: string | undefined;
    this.report({
      kind: 'part',
      part,
      division,
      bytes,
      get text() {
        return (text ??= bytes.toString());
      },
      landmarks: () => landmarksAmong(blocks),
      opening: `${volume} ${openingOf(firstSection, bytes)}`,
    });
  }
}

function newScope(owner: Draft | null, awaitsHeading: boolean): Scope {
  return { owner, awaitsHeading, elements: [], quotationDepth: 0, contents: null };
}

function isSectionNumber(element: string, { elements }: Scope): boolean {
  const parent = elements.at(-2);
  return (element === 'SECTNO' && parent === 'SECTION') || (element === 'HEAD' && parent === 'DIV8');
}

function isHeading(element: string): boolean {
  return (rolesOf(element) & HEADING) !== 0;
}
