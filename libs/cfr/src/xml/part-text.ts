import { type Allocate, type Utf8Text, joinLines } from '@regdata/formats';
import { type PartEvidence, type PartText, openingOf } from '../findings.js';
import { type Boundary, type Landmark, boundaryOf, sectionBoundary } from '../outline.js';
import type { Division } from '@regdata/domain';
import { type Block, type Mark, type Quotation, depthOf, isMark, isText } from './blocks.js';
import { SECTION, rolesOf } from './element-roles.js';

export interface PartBlocks {
  readonly part: string;
  readonly division: Division | null;
  /** Within a file of the eCFR. */
  readonly volume: string;
  readonly blocks: readonly Block[];
}

const ONLY_RESERVED = /^[^\n]*\n\[reserved\]$/i;

/** `null` for a part that has nothing under its heading but "[Reserved]". */
export function partTextOf(
  { part, division, volume, blocks }: PartBlocks,
  allocate: Allocate,
): PartText | null {
  const bytes = joinLines(blocks.filter(isText), allocate);
  if (ONLY_RESERVED.test(bytes.toString('latin1', 0, bytes.indexOf('\n') + '\n[reserved]\n'.length)))
    return null;
  const evidence = evidenceOf(blocks.filter(isMark));
  const first = evidence.sections[0];
  const pending = pendingLines(blocks);
  let text: string | undefined;
  return {
    kind: 'part',
    part,
    division,
    bytes,
    get text() {
      return (text ??= bytes.toString());
    },
    landmarks: () => landmarksAmong(blocks),
    opening: `${volume} ${openingOf(first && (/\d\S*/.exec(first)?.[0] ?? first), bytes)}`,
    evidence: { ...evidence, faults: faultsAmong(blocks) },
    ...(pending.length > 0 && { reprints: joinLines(pending) }),
  };
}

function evidenceOf(marks: readonly Mark[]): PartEvidence {
  const fronts = marks.filter((mark) => mark.kind === 'front');
  const listedAppendices = fronts
    .flatMap(({ appendices }) => appendices)
    .filter((entry) => !/\[\s*reserved|to chapter/i.test(entry));
  const headings = marks.filter((mark) => mark.kind === 'heading');
  return {
    listedSections: fronts.flatMap(({ sections }) => sections),
    // An appendix that is only a picture has no heading, so where there are enough, none is looked for by name.
    listedAppendices:
      listedAppendices.length > marks.filter(({ kind }) => kind === 'appendix').length
        ? listedAppendices
        : [],
    sections: marks.flatMap((mark) => (mark.kind === 'section' && !mark.within ? mark.number : [])),
    appendices: headings.flatMap((mark) => (headsAppendix(mark) ? mark.text : [])),
    isExact: true,
  };
}

function faultsAmong(blocks: readonly Block[]): string[] {
  const faults = new Set<string>();
  let open = 0;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at]!;
    if (isText(block)) continue;
    if (block.kind === 'stray entry')
      faults.add('Entries of a contents list stand outside it, and are counted.');
    if (block.kind === 'section') open++;
    if (block.kind !== 'section end') continue;
    // GPO leaves some sections with neither number nor text.
    if (open > 0) open--;
    else if (at > 0 && isText(blocks[at - 1]!)) faults.add('It has a section with no number.');
  }
  return [...faults];
}

function headsAppendix({ parent, within }: Extract<Mark, { kind: 'heading' }>): boolean {
  return (parent === 'APPENDIX' || parent === 'DIV9') && depthOf(within) <= 1;
}

function isInNote(quotation: Quotation | null): boolean {
  return quotation !== null && (quotation.element.startsWith('EFFDNOT') || isInNote(quotation.outer));
}

/** A reprint ends with its element, or where its note turns out to have been left open. */
function pendingLines(blocks: readonly Block[]): (string | Utf8Text)[] {
  const lines: (string | Utf8Text)[] = [];
  let isPending = false;
  for (const block of blocks) {
    if (isText(block)) {
      if (isPending) lines.push(block);
    } else if (block.kind === 'revision') isPending = block.within !== null;
    else if ('within' in block) isPending &&= block.kind !== 'revision end' && isInNote(block.within);
  }
  return lines;
}

function landmarksAmong(blocks: readonly Block[]): Landmark[] {
  let at = 0;
  return blocks.flatMap((block) => {
    if (isText(block)) at += String(block).length + 1;
    const boundary = isText(block) ? null : boundaryAt(block);
    return boundary ? { at, ...boundary } : [];
  });
}

/** An appendix heads itself. Any other heading in one, or in a section, is quoted or is a caption. */
function boundaryAt(mark: Mark): Boundary | null {
  if (mark.kind === 'section') return mark.within ? null : sectionBoundary(mark.number);
  if (mark.kind === 'section end') return mark.within ? null : { kind: 'other' };
  if (mark.kind !== 'heading') return null;
  const isInSubpart = mark.parent === 'SUBPART' || mark.parent === 'DIV6';
  const boundary = boundaryOf(mark.text, isInSubpart);
  if (!boundary) return null;
  if (headsAppendix(mark)) return boundary.kind === 'subpart' ? null : boundary;
  const isOwn =
    !mark.within && rolesOf(mark.parent) !== SECTION && (boundary.kind === 'subpart' || isInSubpart);
  return isOwn ? boundary : null;
}
