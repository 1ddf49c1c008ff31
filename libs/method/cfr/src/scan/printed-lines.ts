import { type PlacedWord, gutterOf, halvesOf, inReadingOrder } from './columns.js';
import { isRunningHead, withoutRunningHeads } from './running-heads.js';

/** The minimum gap between two columns, in characters, in text that keeps the page's layout. */
const MIN_GUTTER = 2;
const MIN_SHARE_IN_A_COLUMN = 0.25;
const MAX_LINES_ON_A_PAGE = 400;
const BROKEN_WORD = /(?<!\p{L})(\p{L}{1,40})[-‐¬]$/u;
/** OCR misreadings of "shall". None is a real word, and each would otherwise be a missed restriction. */
const MISREAD_SHALL = /\b([sS])ha(?:[1I|!\]][l1I|!\]]|l[1Ii|!\]]|il)(?!\w)/g;

/**
 * The body text of printed pages, with columns in reading order, running heads and page numbers removed, and hyphenated
 * words rejoined.
 */
export function printedLines(text: string): string[] {
  const lines = withoutRunningHeads(pagesOf(text).map(readPage));
  return withWholeWords(lines).map((line) => line.replace(MISREAD_SHALL, '$1hall'));
}

/** Splits text into pages at form feeds if it has any, and otherwise at running heads. */
function pagesOf(text: string): string[][] {
  const linesOf = (page: string): string[] => page.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  if (text.includes('\f')) return text.split('\f').map(linesOf);
  const pages: string[][] = [[]];
  for (const line of linesOf(text)) {
    if (isRunningHead(tidy(line)) && /[A-Za-z]{3}/.test(line)) pages.push([]);
    pages.at(-1)!.push(line);
  }
  return pages;
}

/**
 * Collapses white space and turns underscores into dashes. An underscore would count as a word, and in print it is
 * always a ruled line or a dash.
 */
function tidy(line: string): string {
  return line.replace(/_+/g, '—').replace(/\s+/g, ' ').trim();
}

/** Puts a page's lines in reading order, because some OCR tools write the two columns side by side. */
function readPage(lines: readonly string[]): string[] {
  if (lines.length > MAX_LINES_ON_A_PAGE || !lines.some((line) => /\S {2}/.test(line)))
    return lines.map(tidy);
  const placed = lines.map((line, y) =>
    [...line.matchAll(/\S+/g)].map(({ 0: text, index }): PlacedWord => ({
      text,
      left: index,
      right: index + text.length,
      y,
    })),
  );
  const gutter = gutterOf(placed);
  const halves = placed.map((line) => halvesOf(line, gutter, MIN_GUTTER));
  const isInTwoColumns = [0, 1].every(
    (side) => halves.filter((line) => line?.[side]!.length).length >= lines.length * MIN_SHARE_IN_A_COLUMN,
  );
  return (isInTwoColumns ? inReadingOrder(placed, 0.5, MIN_GUTTER) : lines).map(tidy);
}

/**
 * Rejoins words that are hyphenated at the end of a line. The hyphen is dropped, unless the volume more often spells
 * the word with it, or it joins a lower-case letter to a capital.
 */
function withWholeWords(lines: readonly string[]): string[] {
  const uses = new Map<string, number>();
  const count = (word: string): unknown => uses.set(word, (uses.get(word) ?? 0) + 1);
  for (const line of lines) {
    for (const compound of line.toLowerCase().match(/\p{L}+(?:-\p{L}+)*/gu) ?? []) {
      for (const [at, word] of compound.split('-').entries()) {
        count(word);
        if (at > 0) count(`${compound.split('-', at)[at - 1]!}-${word}`);
      }
    }
  }
  const joined: string[] = [];
  for (const line of lines) {
    const start = BROKEN_WORD.exec(joined.at(-1)?.slice(-50) ?? '')?.[1];
    const [, end, tail, rest] = /^(\p{L}+)(\S*) ?(.*)$/u.exec(line) ?? [];
    if (start === undefined || end === undefined) {
      joined.push(line);
      continue;
    }
    const usesOf = (word: string): number => uses.get(word.toLowerCase()) ?? 0;
    const isCompound =
      usesOf(`${start}-${end}`) > usesOf(start + end) || (/\p{Ll}$/u.test(start) && /^\p{Lu}/u.test(end));
    joined.push(`${joined.pop()!.slice(0, -1)}${isCompound ? '-' : ''}${end}${tail!}`);
    if (rest) joined.push(rest);
  }
  return joined;
}
