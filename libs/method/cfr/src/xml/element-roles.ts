/** The roles that an element can have for the part reader. They are bit flags, so one look-up gives them all. */
export const [PART, CHAPTER, BETWEEN_PARTS, QUOTATION, HEADING, MAY_HOLD_HEADING, SECTION] = [
  1, 2, 4, 8, 16, 32, 64,
];

const ELEMENTS: readonly (readonly [number, string])[] = [
  [PART, 'PART DIV5'],
  // Text directly inside the next two groups belongs to no part, even where bad nesting puts them inside one.
  [BETWEEN_PARTS | CHAPTER, 'SUBTITLE CHAPTER DIV2 DIV3'],
  [BETWEEN_PARTS, 'SUBCHAP DIV1 DIV4 FMTR FDSYS CFRTITLE CFRTOC TOC'],
  // Headings and section numbers in these may be quoted from anywhere, so they prove nothing.
  [QUOTATION, 'APPENDIX DIV9 EXTRACT EFFDNOT EFFDNOTP GPOTABLE'],
  // Only the text of a MAY_HOLD_HEADING element can show where a part or a section begins.
  [MAY_HOLD_HEADING | HEADING, 'HD WHED RESERVED HEAD'],
  [MAY_HOLD_HEADING, 'SECTNO PARENT'],
  [SECTION, 'SECTION DIV8'],
];

const ROLES = new Map(ELEMENTS.flatMap(([roles, names]) => names.split(' ').map((name) => [name, roles])));

export function rolesOf(element: string): number {
  return ROLES.get(element) ?? 0;
}

/**
 * The elements that the part reader must be told of even while skimming. Quotation elements are left out, because they
 * matter only when they contain a MAY_HOLD_HEADING element.
 */
export const HEEDED: ReadonlySet<string> = new Set(
  [...ROLES.keys(), 'CONTENTS', 'REVTXT'].filter((name) => rolesOf(name) !== QUOTATION),
);

/** Covers, explanations, and lists of chapters and parts. */
export function isFrontMatter(element: string): boolean {
  return /^(?:FMTR|FDSYS|CFRTITLE|CFRTOC|TOC)$/.test(element);
}
