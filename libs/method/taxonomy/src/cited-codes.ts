import type { Industry, Taxonomy } from '@regdata/domain';

const CODE = String.raw`(?:\d\d[-–]\d\d|\d{2,6})(?![\d%]|[.,]\d{1,3}\b)`;
const GLOSS = String.raw`(?:\s*\([^()]{1,120}\))?`;
const LEAD = String.raw`(?:[\s:#()='"”]|,(?=\s*(?:code|sector|subsector))|codes?|sectors?|subsectors?|industry|industries|groups?|numbers?|nos?\.|category|categories|is|are|of){0,12}`;
/** "NAICS code 325220", "(NAICS) codes 111 (Crop Production), 112 and 311". */
const CITATION = new RegExp(
  String.raw`\bNAICS\b${LEAD}(${CODE}${GLOSS}(?:(?:[\s,;]|and|or){1,12}${CODE}${GLOSS})*)`,
  'gi',
);
/** Cells end at a line break in XML, and at a gap or a row of dots in GPO's text. */
const CELL = /[^\s.](?:[^\s.]|\.(?!\.)| (?! ))*/g;
const LONGEST_COLUMN_HEAD = 60;
/** A table is taken to have ended after this many characters without a code. */
const TABLE_REACH = 2000;

/** Finds the NAICS codes that a rule cites, in prose or in a table with a column headed "NAICS". */
export class CodeFinder {
  private readonly industries: Map<string, Industry>;

  constructor(taxonomy: Taxonomy) {
    this.industries = new Map(taxonomy.industries.map((industry) => [industry.code, industry]));
  }

  codesCitedIn(text: string): string[] {
    return /\bNAICS\b/i.test(text) ? [...this.inProse(text), ...this.inTables(text)] : [];
  }

  private inProse(text: string): string[] {
    return [...text.matchAll(CITATION)].flatMap((match) =>
      this.codesIn(match[1]!.replace(/\([^()]*\)/g, ' ')),
    );
  }

  /**
   * Finds codes in tables. Tables have other numbers too, so a code of under five digits counts only if an adjacent
   * cell begins with the first word of its NAICS title.
   */
  private inTables(text: string): string[] {
    const cells = [...text.matchAll(CELL)];
    const codes: string[] = [];
    let tableEnd = -1;
    cells.forEach(({ 0: cell, index }, at) => {
      if (cell.length <= LONGEST_COLUMN_HEAD && /\bNAICS\b/.test(cell)) tableEnd = index + TABLE_REACH;
      if (index > tableEnd || !/^\d{2,6}(?:[-–]\d\d)?(?:(?:[,;] ?| |,? and )\d{4,6})*[,;.]?$/.test(cell))
        return;
      const neighbours = [cells[at - 1]?.[0], cells[at + 1]?.[0]].map(firstWord);
      const found = this.codesIn(cell).filter(
        (code) => /^\d{5,}$/.test(code) || neighbours.includes(firstWord(this.industries.get(code)!.name)),
      );
      if (found.length > 0) tableEnd = index + TABLE_REACH;
      codes.push(...found);
    });
    return codes;
  }

  private codesIn(list: string): string[] {
    return (list.replaceAll('–', '-').match(/\d\d-\d\d(?!\d)|\d+/g) ?? []).filter((code) =>
      this.industries.has(code),
    );
  }
}

function firstWord(text = ''): string {
  return /\p{L}+/u.exec(text)?.[0].toLowerCase() ?? '';
}
