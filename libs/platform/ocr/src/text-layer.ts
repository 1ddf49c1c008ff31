import type { ScannedPage, ScannedWord } from '@regdata/domain';
import { decodeXML } from 'entities';
import { runProgram } from './programs.js';

/**
 * The fewest words that make a page count as text. Fewer are taken for a stamp on a scanned image, unless most pages
 * of the file reach this number.
 */
const MIN_WORDS = 30;
/**
 * How far apart two lines can be and still be level, and two words and still touch, as fractions of the text's
 * height.
 */
const [LEVEL, TOUCHING] = [0.2, 0.08];
const PAGES_AT_ONCE = 500;
const WORD = /<word xMin="([^"]+)" yMin="([^"]+)" xMax="([^"]+)" yMax="([^"]+)">([^<]*)</g;

/** The words in the text layer of a PDF's first `pages`, with their positions. A page that needs OCR gives `null`. */
export async function textLayerOf(path: string, pages: number): Promise<(ScannedPage | null)[]> {
  const layer: ScannedPage[] = [];
  for (let first = 1; first <= pages; first += PAGES_AT_ONCE) {
    const range = ['-f', String(first), '-l', String(Math.min(first + PAGES_AT_ONCE - 1, pages))];
    const xml = await runProgram('pdftotext', [...range, '-bbox-layout', '-enc', 'UTF-8', path, '-']);
    for (const page of xml.toString().split('<page ').slice(1))
      layer.push(asPrinted(page.split('<line ').slice(1).map(wordsIn)));
  }
  // A font with no character map yields symbols in place of words, so only plausible words are counted.
  const counts = layer.map((page) => page.flat().filter(({ text }) => /[A-Za-z]{2}|\d/.test(text)).length);
  const isTypeset = counts.filter((count) => count >= MIN_WORDS).length * 2 > pages;
  const pictured = isTypeset && counts.includes(0) ? await pagesWithPictures(path) : new Set<number>();
  return Array.from({ length: pages }, (_none, at) => {
    const count = counts[at] ?? 0;
    return count >= MIN_WORDS || (isTypeset && (count > 0 || !pictured.has(at))) ? (layer[at] ?? []) : null;
  });
}

function wordsIn(line: string): ScannedWord[] {
  return [...line.matchAll(WORD)].map((match) => {
    const [left, top, right, bottom] = match.slice(1, 5).map(Number) as [number, number, number, number];
    return {
      text: decodeXML(match[5]!),
      confidence: 100,
      left,
      top,
      width: right - left,
      height: bottom - top,
    };
  });
}

/**
 * Restores the printed lines and words. Poppler ends a line at a wide space, such as that after a section's number,
 * and ends a word where small capitals begin. So horizontal lines at the same height are joined, and so are words
 * that touch.
 */
function asPrinted(lines: readonly ScannedWord[][]): ScannedWord[][] {
  const bottomOf = ([first]: readonly ScannedWord[]): number => first!.top + first!.height;
  const rows: ScannedWord[][] = [];
  for (const line of lines.filter((words) => words.length > 0).sort((a, b) => bottomOf(a) - bottomOf(b))) {
    const row = rows.at(-1);
    if (row && isUpright(line) && isUpright(row) && bottomOf(line) - bottomOf(row) < LEVEL * line[0]!.height)
      row.push(...line);
    else rows.push([...line]);
  }
  return rows.map((row) => (isUpright(row) ? withWholeWords(row.sort((a, b) => a.left - b.left)) : row));
}

function isUpright(words: readonly ScannedWord[]): boolean {
  return words.every(({ text, width, height }) => text.length < 5 || width > height);
}

function withWholeWords(row: readonly ScannedWord[]): ScannedWord[] {
  const words: ScannedWord[] = [];
  for (const word of row) {
    const last = words.at(-1);
    if (!last || word.left - last.left - last.width > TOUCHING * word.height) words.push(word);
    else
      words[words.length - 1] = {
        ...last,
        text: last.text + word.text,
        width: word.left + word.width - last.left,
      };
  }
  return words;
}

/** The pages that contain an image, counted from 0. */
async function pagesWithPictures(path: string): Promise<Set<number>> {
  const list = (await runProgram('pdfimages', ['-list', path])).toString();
  return new Set([...list.matchAll(/^ *(\d+) /gm)].map(([, page]) => Number(page) - 1));
}
