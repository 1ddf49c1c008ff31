import type { Utf8Text } from '@regdata/formats';
import { type Boundary, type Landmark, boundaryOf, sectionBoundary } from '../outline.js';
import { SECTION, rolesOf } from './element-roles.js';

/** Says what begins at its place, if anything. Few builds ask. */
type Mark = () => Boundary | null;

/** One or more lines of a part's text, or a mark between them. */
export type Block = string | Utf8Text | Mark;

export const END_OF_SECTION: Mark = () => ({ kind: 'other' });

export function sectionMark(sectionNumber: string): Mark {
  return () => sectionBoundary(sectionNumber);
}

/** An appendix heads itself. Any other heading in one, or in a section, is quoted or is a caption. */
export function headingMark(heading: string, parent: string, quotationDepth: number): Mark {
  const isOwn = ({ kind }: Boundary): boolean =>
    parent === 'APPENDIX' || parent === 'DIV9'
      ? quotationDepth === 1 && kind !== 'subpart'
      : quotationDepth === 0 &&
        rolesOf(parent) !== SECTION &&
        (kind === 'subpart' || /^(SUBPART|DIV6)$/.test(parent));
  return () => {
    const boundary = boundaryOf(heading);
    return boundary && isOwn(boundary) ? boundary : null;
  };
}

export function isText(block: Block): block is string | Utf8Text {
  return typeof block !== 'function';
}

export function landmarksAmong(blocks: readonly Block[]): Landmark[] {
  let at = 0;
  return blocks.flatMap((block) => {
    if (isText(block)) at += String(block).length + 1;
    const boundary = isText(block) ? null : block();
    return boundary ? { at, ...boundary } : [];
  });
}
