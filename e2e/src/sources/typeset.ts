import { createWriteStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { XmlBlockReader } from '@regdata/formats';
import { seededRandom } from '@regdata/testing';
import { succeed } from '@regdata/tools/servers';
import PDFDocument from 'pdfkit';

/** The CFR's own page, in points. */
const PAGE = { width: 432, height: 648, margin: 48, top: 62, bottom: 596, gutter: 12 };
const COLUMN = (PAGE.width - 2 * PAGE.margin - PAGE.gutter) / 2;
const TYPE = { size: 8.5, leading: 9.5, indent: 8 };
const DAMAGE = { degrees: 1.2, specks: 250, speckRadius: 0.45 };
/** Elements whose text runs on in the line of what follows. */
const RUN_IN = new Set(['SECTNO', 'CHAPNO', 'PT']);

export interface Paragraph {
  readonly text: string;
  readonly isHeading: boolean;
}

/** The body of an annual XML volume as a printer would get it, with its lists of contents, up to a part's heading. */
export function paragraphsOf(xml: string, until?: RegExp): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  const open: string[] = [];
  let runIn = '';
  const reader = new XmlBlockReader({
    open: (element) => open.push(element),
    close: () => open.pop(),
    block(text, element) {
      if (open.includes('BMTR') || !(open.includes('CHAPTER') || open.includes('SUBTITLE'))) return;
      if (RUN_IN.has(element) || /^(Authority|Source|Editorial Note):$/.test(text)) {
        runIn += `${element === 'HD' ? text.toUpperCase() : text} `;
        return;
      }
      const isHeading =
        element === 'HD' || element === 'RESERVED' || (element === 'SUBJECT' && open.at(-2) === 'SECTION');
      paragraphs.push({ text: runIn + text, isHeading });
      runIn = '';
    },
  });
  reader.write(xml);
  if (!until) return paragraphs;
  const end = paragraphs.findIndex(({ text }) => until.test(text));
  if (end < 0) throw new Error(`No paragraph matches ${String(until)}`);
  return paragraphs.slice(0, end);
}

/** What a faultless OCR engine would give: short lines, and a running head on each page. */
export function asPrintedText(paragraphs: readonly Paragraph[], title: number): Buffer {
  const lines = paragraphs.flatMap(({ text }) => text.match(/\S.{0,44}(?= |$)|\S+/g) ?? []);
  const head = `\f§ 1.1 ${title} CFR Ch. I (1-1-85 Edition)\n`;
  return Buffer.from(lines.map((line, at) => (at % 110 === 0 ? head + line : line)).join('\n'));
}

/** Sets paragraphs in two justified columns with running heads and folios, each page askew and speckled. */
class Press {
  readonly pdf = new PDFDocument({ size: [PAGE.width, PAGE.height], margin: 0, autoFirstPage: false });
  private readonly random = seededRandom(1970);
  private pages = 0;
  private column = 1;
  private y = Infinity;
  private section = '';

  constructor(
    private readonly heads: readonly [left: string, right: string],
    private readonly mostDegrees: number,
  ) {}

  set({ text, isHeading }: Paragraph): void {
    this.section = /^§ \S+/.exec(text)?.[0] ?? this.section;
    if (isHeading) this.y += TYPE.leading / 2;
    const words = text.split(' ');
    for (let indent = isHeading ? 0 : TYPE.indent; words.length > 0; indent = 0) {
      if (this.y > PAGE.bottom) this.nextColumn();
      this.pdf.font(isHeading ? 'Times-Bold' : 'Times-Roman');
      const line = this.takeLine(words, COLUMN - indent);
      const spare = COLUMN - indent - this.widthOf(line.join(''));
      const natural = this.widthOf(' ') * 1.3;
      const space =
        isHeading || words.length === 0 ? natural : Math.min(spare / (line.length - 1), natural * 4);
      let x = PAGE.margin + this.column * (COLUMN + PAGE.gutter) + indent;
      for (const word of line) {
        this.pdf.text(word, x, this.y, { lineBreak: false });
        x += this.widthOf(word) + space;
      }
      this.y += TYPE.leading;
    }
  }

  private widthOf(text: string): number {
    return this.pdf.widthOfString(text);
  }

  /** Breaks the last word after a hyphen of its own, or between a vowel and the next syllable. */
  private takeLine(words: string[], width: number): string[] {
    const line: string[] = [];
    const fits = (word: string): boolean =>
      this.widthOf([...line, word].join(' ')) + line.length * 0.6 <= width;
    while (words.length > 0 && fits(words[0]!)) line.push(words.shift()!);
    const word = words[0] ?? '';
    const breaks = [
      ...word.matchAll(/(?<=[a-z]-)(?=[a-z])|(?<=[a-z][aeiounrs])(?=[^aeiou\W][aeiou][a-z])/gi),
    ].map(({ index }) => index);
    const start = (at: number): string => word.slice(0, at).replace(/-?$/, '-');
    const at = breaks.findLast((each) => fits(start(each)));
    if (at !== undefined) [line[line.length], words[0]] = [start(at), word.slice(at)];
    return line.length > 0 ? line : words.splice(0, 1);
  }

  private nextColumn(): void {
    this.y = PAGE.top;
    this.column = 1 - this.column;
    if (this.column === 1) return;
    const { pdf, random } = this;
    pdf.addPage();
    for (let speck = 0; speck < DAMAGE.specks; speck++)
      pdf
        .circle(random() * PAGE.width, random() * PAGE.height, DAMAGE.speckRadius * (0.3 + 0.7 * random()))
        .fill();
    pdf.rotate((random() * 2 - 1) * this.mostDegrees, { origin: [PAGE.width / 2, PAGE.height / 2] });
    pdf.font('Helvetica-Bold').fontSize(TYPE.size);
    const [left, right] =
      ++this.pages % 2 === 0 ? [this.section, this.heads[0]] : [this.heads[1], this.section];
    const options = { lineBreak: false };
    pdf.text(left, PAGE.margin, PAGE.top - 20, options);
    pdf.text(right, PAGE.width - PAGE.margin - this.widthOf(right), PAGE.top - 20, options);
    pdf.font('Times-Roman').text(String(this.pages), PAGE.width / 2 - 4, PAGE.bottom + 20, options);
  }
}

/** Prints paragraphs to a PDF, which {@link scanPages} turns into images. */
export async function typeset(
  paragraphs: readonly Paragraph[],
  heads: readonly [string, string],
  path: string,
  mostDegrees = DAMAGE.degrees,
): Promise<void> {
  const press = new Press(heads, mostDegrees);
  for (const paragraph of paragraphs) press.set(paragraph);
  press.pdf.end();
  await pipeline(press.pdf, createWriteStream(path));
}

/** "Scans" a PDF in black and white at 300 dots an inch, to a file a page in an empty folder. */
export async function scanPages(
  pdf: string,
  folder: string,
  kind: 'png' | 'tiff',
  lastPage = 9999,
): Promise<string[]> {
  const options = kind === 'tiff' ? ['-tiff', '-tiffcompression', 'ccittfax4'] : ['-png'];
  await succeed('pdftoppm', [
    '-r',
    '300',
    '-mono',
    '-l',
    String(lastPage),
    ...options,
    pdf,
    join(folder, 'page'),
  ]);
  return readdirSync(folder)
    .sort()
    .map((name) => join(folder, name));
}
