import { sectionKey } from '../checks/section-numbers.js';
import { type Block, type Quotation, depthOf, isText } from './blocks.js';

/**
 * GPO often forgets to close a note, which then contains the rest of its part. A section that the contents list names,
 * but that appears only inside quotations, shows where the note should have ended. From there on, this removes the note
 * from each mark's `within`.
 */
export function withQuotationsClosed(blocks: readonly Block[]): readonly Block[] {
  const real = quotedButReal(blocks);
  if (real.length === 0) return blocks;
  const closedAt = new Map<Quotation, number>();
  for (const { at, within } of real)
    for (let quotation: Quotation | null = within; quotation; quotation = quotation.outer)
      if (!closedAt.has(quotation)) closedAt.set(quotation, startOfSection(blocks, at));
  const stillOpen = (quotation: Quotation | null, at: number): Quotation | null =>
    quotation && (closedAt.get(quotation) ?? Infinity) > at
      ? { element: quotation.element, outer: stillOpen(quotation.outer, at) }
      : null;
  return blocks.map((block, at) =>
    isText(block) || !('within' in block) ? block : { ...block, within: stillOpen(block.within, at) },
  );
}

function quotedButReal(blocks: readonly Block[]): { at: number; within: Quotation }[] {
  const quoted = new Map<string, { at: number; within: Quotation }>();
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at]!;
    if (isText(block) || block.kind !== 'section' || !block.within) continue;
    const key = sectionKey(block.number);
    const earlier = quoted.get(key);
    if (!earlier || depthOf(block.within) < depthOf(earlier.within))
      quoted.set(key, { at, within: block.within });
  }
  if (quoted.size === 0) return [];
  const listed = new Set<string>();
  for (const block of blocks) {
    if (isText(block)) continue;
    if (block.kind === 'front') for (const { number } of block.sections) listed.add(sectionKey(number));
    if (block.kind === 'section' && !block.within) quoted.delete(sectionKey(block.number));
  }
  return [...quoted].flatMap(([key, place]) => (listed.has(key) ? place : [])).sort((a, b) => a.at - b.at);
}

/** The index of the subpart heading that leads up to a section, or else the section's own index. */
export function startOfSection(blocks: readonly Block[], section: number): number {
  for (let at = section - 1; at >= 0; at--) {
    const block = blocks[at]!;
    if (isText(block)) continue;
    if (block.kind !== 'heading') break;
    if (block.parent === 'SUBPART' || block.parent === 'DIV6') return at;
  }
  return section;
}
