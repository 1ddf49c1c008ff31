const GPO_TEXT = /\[\[Page |\[Title \d|\[Code of Federal|(?:--|_)\s*Table of Contents$|^[^\S\r\n]*PART \d+_/m;
/** A word hyphenated at the end of a line. GPO's text has none, but printed pages have one every few lines. */
const BROKEN_WORDS = /[a-z][-‐¬](?:[ \t]*[\r\n]+\s*| {2,})[a-z]/g;
const MIN_BROKEN_WORDS = 10;

/** Whether the start of a text is that of printed pages of the CFR, as OCR gives them. */
export function looksPrinted(head: string): boolean {
  const isLaw = /§ ?\d|\bPART \d|\d CFR Ch|Code of Federal Regulations/i.test(head);
  const hasPages = /\d CFR Ch\b.{0,30}Edition\)|^[^\S\r\n]*(?:§ ?\S+ +)?Title \d+ ?—[A-Z][a-z]/m.test(head);
  return (
    isLaw && !GPO_TEXT.test(head) && (hasPages || (head.match(BROKEN_WORDS)?.length ?? 0) >= MIN_BROKEN_WORDS)
  );
}

/**
 * Whether the text was extracted from one of GPO's PDFs, which exist from 1997 on. Their running heads have en dashes
 * in the date, which OCR does not produce.
 */
export function isTextOfPdf(head: string): boolean {
  return /\d CFR (?:Ch|Subtitle)\b.{0,30}\(\d{1,2}–1–(?:9[7-9]|[0-2]\d|3[0-7]) Edition\)/.test(head);
}

/** Reads the title, year and scope from the cover and running heads. Where OCR readings differ, the commonest wins. */
export function readPrintedCover(text: string): Record<'title' | 'year' | 'scope', string | undefined> {
  const commonest = (pattern: RegExp): string | undefined => {
    const found = [...text.matchAll(pattern)].map((match) => match[1]!);
    const counts = new Map<string, number>();
    for (const each of found) counts.set(each, (counts.get(each) ?? 0) + 1);
    return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
  };
  const edition = commonest(/\(\d{1,2}[-–]\d[-–](\d\d) Edition\)/g);
  return {
    title:
      commonest(/\b(\d{1,2}) CFR (?:Ch|Subtitle)\b/g) ?? commonest(/\b(?:Title|TITLE) (\d{1,2}) ?[-—–]/g),
    year: edition
      ? `${Number(edition) < 38 ? 20 : 19}${edition}`
      : commonest(/Revised as of\s+\w+\.?\s+\d+,\s+(\d{4})/gi),
    scope: /^\W{0,80}(Parts? \d[\w.-]* to (?:\d[\w.-]*|End))\W{0,9}$/im.exec(text.slice(0, 3000))?.[1],
  };
}
