import { LEADS_TO_REFERENCE } from './marks.js';

/** The section or part that a page begins or ends with, as its running head names it. */
const PLACE = String.raw`(?:[§$S8]{1,2} ?\d[\w-]*[.,] ?[\w.()-]*\w\)?|P(?:ar)?t\.? \d[\w-]*(?:, (?:Subpt|App)\. [\w.,-]+)*)`;
const EDITION = String.raw`\d+ ?CFR ?(?:Ch|Subtitle|Part)\b.{0,30}Edition\)?`;
/** A title, chapter or subtitle in a running head. It is in mixed case, whereas the real heading is in capitals. */
const DIVISION = String.raw`(?:Title \d+|Chapter [IVXLCl1|]+|Subtitle [A-Z]) ?[-—–]+ ?[A-Z][a-z].{0,80}`;
/** An agency's name. The pattern is meant to exclude sentences and section headings, which end in a full stop. */
const NAME = String.raw`[A-Z][\w'’.&,]*(?: (?:[A-Z(][\w'’.&,()]*|of|and|the|for|on|&)){1,12}`;
const HEAD = new RegExp(
  `^\\W{0,3}(?:(?:${PLACE} )?(?:${EDITION}|${DIVISION})(?: ${PLACE})?|${NAME} ${PLACE})\\W{0,3}$`,
);
const PLACE_ALONE = new RegExp(`^${PLACE}$`);
const LONGEST_HEAD = 140;

/** Whether the top line of a page is its running head. */
export function isRunningHead(line: string): boolean {
  return line.length <= LONGEST_HEAD && (HEAD.test(line) || PLACE_ALONE.test(line));
}

export function isFolio(line: string): boolean {
  return /^\W{0,2}(?:\d{1,4}|[ivxl]{1,6})\W{0,2}$/.test(line) && !line.includes('(');
}

/** Removes the page number, and any printer's mark under it, such as "60-123 O-70-5". */
function withoutFoot(lines: readonly string[]): readonly string[] {
  const folio = lines.findLastIndex(isFolio);
  const isFoot =
    folio >= 0 && lines.slice(folio + 1).every((line) => line.length < 30 && !/[a-z]{3}/.test(line));
  return isFoot && folio >= lines.length - 2 ? lines.slice(0, folio) : lines;
}

/**
 * The lines of all pages, without running heads and page numbers. An OCR engine can put the right half of a running
 * head before the right column, so a line that tops several pages is removed wherever it appears.
 */
export function withoutRunningHeads(pages: readonly (readonly string[])[]): string[] {
  const shape = (line: string): string => line.replace(new RegExp(`^${PLACE} | ${PLACE}$`), '');
  const tops = new Map<string, number>();
  for (const top of pages.flatMap((lines) => lines.slice(0, 1)))
    tops.set(shape(top), (tops.get(shape(top)) ?? 0) + 1);
  const isRepeatedTop = (line: string): boolean =>
    line.length <= LONGEST_HEAD && /^[A-Z\d].{10,}[^.]$/.test(line) && (tops.get(shape(line)) ?? 0) >= 3;
  const edition = new RegExp(`^(?:${PLACE} )?${EDITION}`);
  return pages.flatMap((lines) =>
    withoutFoot(lines).filter(
      (line, at) =>
        !(
          (at < 2 && isRunningHead(line)) ||
          isRepeatedTop(line) ||
          edition.test(line) ||
          (PLACE_ALONE.test(line) && /^[§$]/.test(line) && isStray(lines, at))
        ),
    ),
  );
}

/** Whether a section number alone on a line is half of a running head. It is, unless a sentence leads up to it. */
function isStray(lines: readonly string[], at: number): boolean {
  const previous = lines[at - 1] ?? '';
  return !LEADS_TO_REFERENCE.test(previous) && !previous.endsWith(',');
}
