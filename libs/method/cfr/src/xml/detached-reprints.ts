import { sectionKey } from '../checks/section-numbers.js';
import { type Block, type Quotation, isText } from './blocks.js';
import { startOfSection } from './unclosed-quotations.js';

const NOTE: Quotation = { element: 'EFFDNOT', outer: null };

/**
 * Some effective-date notes close before the text that they announce. That text is marked as quoted here, up to the first
 * section that the part has not had yet.
 */
export function withReprintsQuoted(blocks: readonly Block[]): readonly Block[] {
  if (!blocks.some((block) => !isText(block) && block.kind === 'revision' && !block.within)) return blocks;
  const marked = [...blocks];
  const seen = new Set<string>();
  let start: number | undefined;
  const quoteUpTo = (end: number): void => {
    for (let at = start ?? end; at < end; at++) {
      const block = blocks[at]!;
      if (!isText(block) && 'within' in block) marked[at] = { ...block, within: block.within ?? NOTE };
    }
    start = undefined;
  };
  let hasReprinted = false;
  for (const [at, block] of blocks.entries()) {
    if (isText(block)) continue;
    if (block.kind === 'revision' && !block.within) [start, hasReprinted] = [start ?? at, false];
    if (block.kind !== 'section' || block.within) continue;
    const isRepeated = seen.size === seen.add(sectionKey(block.number)).size;
    if (isRepeated) hasReprinted = true;
    else quoteUpTo(hasReprinted ? startOfSection(blocks, at) : 0);
  }
  quoteUpTo(hasReprinted ? blocks.length : 0);
  return marked;
}
