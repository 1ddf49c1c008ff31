import { comparePartNumbers } from '@regdata/domain';
import { bearsNumber, isSamePart, partOfSection } from '../headings.js';
import { type Block, isMark, isText } from './blocks.js';
import { startOfSection } from './unclosed-quotations.js';

/**
 * Finds where a later part, whose heading is lost, begins among a part's blocks. One mistyped section number must not
 * create a part, so this requires a second section or a list that names the new part, and that no section of the first
 * part follows.
 */
export function lostHeadingIn(
  blocks: readonly Block[],
  own: string,
  title: number,
  isListed: (part: string) => boolean,
): { part: string; at: number } | null {
  let foreign: { part: string; at: number }[] = [];
  let front: number | undefined;
  let hasOwnText = false;
  for (let at = 0; at < blocks.length; at++) {
    const block = blocks[at]!;
    if (isText(block)) continue;
    if (block.kind === 'front' && hasOwnText && foreign.length === 0) front ??= at;
    if (block.kind === 'heading' && block.parent === 'APPENDIX') hasOwnText = true;
    if (block.kind !== 'section' || block.within) continue;
    const part = bearsNumber(block.number, own) ? own : partOfSection(block.number, title);
    if (isSamePart(part, own)) [foreign, front, hasOwnText] = [[], undefined, true];
    else if (part !== null) foreign.push({ part, at });
  }
  const [first, second] = foreign;
  if (!first || !hasOwnText || comparePartNumbers(first.part, own) < 0) return null;
  const hasContents = blocks
    .slice(front ?? first.at, first.at)
    .some(
      (block) =>
        !isText(block) &&
        block.kind === 'front' &&
        isSamePart(partOfSection(block.sections[0]?.number ?? '', title), first.part),
    );
  if (!hasContents && !isSamePart(second?.part, first.part) && !isListed(first.part)) return null;
  return { part: first.part, at: front ?? startOfSection(blocks, first.at) };
}

/**
 * Drops any "section end" mark before the first section. A part whose heading is lost can begin inside the last section
 * of the previous part.
 */
export function withoutStrayEnd(blocks: readonly Block[]): readonly Block[] {
  const first = blocks.findIndex((block) => isMark(block) && block.kind === 'section');
  return blocks.filter((block, at) => at >= first || isText(block) || block.kind !== 'section end');
}
