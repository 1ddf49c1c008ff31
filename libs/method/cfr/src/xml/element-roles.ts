/** What an element means to the reader of parts. One look-up gives all its roles, as bits. */
export const [PART, CHAPTER, BETWEEN_PARTS, QUOTATION, HEADING, TELLING, SECTION] = [1, 2, 4, 8, 16, 32, 64];

const ELEMENTS: readonly (readonly [number, string])[] = [
  [PART, 'PART DIV5'],
  // What these two kinds hold directly belongs to no part, even where bad nesting has put them inside one.
  [BETWEEN_PARTS | CHAPTER, 'SUBTITLE CHAPTER DIV2 DIV3'],
  [BETWEEN_PARTS, 'SUBCHAP DIV1 DIV4 FMTR FDSYS CFRTITLE CFRTOC TOC'],
  // Headings and section numbers in these may be quoted from anywhere, so they prove nothing.
  [QUOTATION, 'APPENDIX DIV9 EXTRACT EFFDNOT EFFDNOTP GPOTABLE'],
  // No other element's text can say where a part or a section begins.
  [TELLING | HEADING, 'HD WHED RESERVED HEAD'],
  [TELLING, 'SECTNO PARENT'],
  [SECTION, 'SECTION DIV8'],
];

const ROLES = new Map(ELEMENTS.flatMap(([roles, names]) => names.split(' ').map((name) => [name, roles])));

export function rolesOf(element: string): number {
  return ROLES.get(element) ?? 0;
}

/** A quotation matters only to the telling elements in it. */
export const HEEDED: ReadonlySet<string> = new Set(
  [...ROLES.keys(), 'CONTENTS', 'REVTXT'].filter((name) => rolesOf(name) !== QUOTATION),
);

/** Covers, explanations, and lists of chapters and parts. */
export function isFrontMatter(element: string): boolean {
  return /^(?:FMTR|FDSYS|CFRTITLE|CFRTOC|TOC)$/.test(element);
}
