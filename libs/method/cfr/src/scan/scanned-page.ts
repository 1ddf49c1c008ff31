import type { ScannedPage, ScannedWord } from '@regdata/domain';
import { type PlacedWord, inReadingOrder, median } from './columns.js';

/** OCR reads a speck of dirt as a letter or two, with low confidence. */
const SPECK = { characters: 2, confidence: 40 };
/**
 * The minimum gap between two columns, in line heights. A gutter is wider than the type is high, and the spaces of a
 * justified line mostly are not.
 */
const MIN_GUTTER = 1.2;
/** The production stamps that GPO's typesetters leave at the foot and in the margin of a page. */
const STAMP = /^VerDate |\bJkt \d{6}\b|\bFrm \d{5} Fmt|^[a-z]\w+ on [A-Z\d-]{6,} with [\w$-]+$/;
const WORDS_FOR_SLOPE = 5;

/** The text of a page that an OCR engine has read, in reading order. */
export function textOfPage(page: ScannedPage): string {
  const lines = page
    .filter((line) => !isStamp(line))
    .map((line) => line.filter((word) => !isSpeck(word)))
    .filter((line) => line.length > 0);
  if (lines.length === 0) return '';
  const slope = slopeOf(lines);
  const deskew = ({ text, left, top, width, height }: ScannedWord): PlacedWord => {
    const y = top + height / 2;
    return { text, left: left + y * slope, right: left + width + y * slope, y: y - left * slope };
  };
  const height = median(lines.flat().map((word) => word.height))!;
  return inReadingOrder(
    lines.map((line) => line.map(deskew)),
    height,
    height * MIN_GUTTER,
  ).join('\n');
}

function isStamp(line: readonly ScannedWord[]): boolean {
  return STAMP.test(line.map(({ text }) => text).join(' '));
}

function isSpeck({ text, confidence }: ScannedWord): boolean {
  return text.length <= SPECK.characters && confidence < SPECK.confidence && !/[§\d]/.test(text);
}

/** The skew of the scanned page: the median slope of its lines. */
function slopeOf(lines: ScannedPage): number {
  const middle = ({ left, top, width, height }: ScannedWord): [number, number] => [
    left + width / 2,
    top + height / 2,
  ];
  const slopes = lines
    .filter((line) => line.length >= WORDS_FOR_SLOPE)
    .map((line) => {
      const [[x0, y0], [x1, y1]] = [middle(line[0]!), middle(line.at(-1)!)];
      return (y1 - y0) / (x1 - x0);
    });
  return median(slopes.filter(Number.isFinite)) ?? 0;
}
