import { InputError, type ScannedPage, type ScannedWord } from '@regdata/domain';
import type { ScanKind } from '@regdata/formats';
import { missing, runProgram } from './programs.js';
import { countTiffPages } from './tiff-pages.js';

/** A local file whose content is known to be of this kind. Tesseract would read any other file as a list of paths. */
export interface ScanFile {
  readonly path: string;
  readonly kind: Exclude<ScanKind, 'page-list'>;
}

/**
 * The longer side of a rendered page, in pixels: about 330 dpi for a CFR page. A PDF's own page size is too
 * unreliable to render by dpi.
 */
const PAGE_PIXELS = 3000;
const WORD_LEVEL = '5';

/** Throws, with installation instructions, unless the programs that this kind of file needs are installed. */
export async function expectPrograms(kind: ScanKind): Promise<void> {
  const languages = await runProgram('tesseract', ['--list-langs']).catch(() => '');
  if (!/^eng\s*$/m.test(languages.toString())) throw missing('tesseract');
  if (kind === 'pdf') await runProgram('pdftoppm', ['-v']);
}

export async function countPages({ path, kind }: ScanFile): Promise<number> {
  if (kind !== 'pdf') return kind === 'tiff' ? countTiffPages(path) : 1;
  // Use the last "Pages:" line, because the PDF's title is printed before it and can contain any text.
  return Number(
    [...(await runProgram('pdfinfo', [path])).toString().matchAll(/^Pages: +(\d+)/gm)].at(-1)?.[1] ?? 0,
  );
}

/** `page` counts from 0. */
export async function readPage({ path, kind }: ScanFile, page: number): Promise<ScannedPage> {
  const number = String(page + 1);
  const image =
    kind === 'pdf'
      ? await runProgram('pdftoppm', [
          '-f',
          number,
          '-l',
          number,
          '-gray',
          '-scale-to',
          String(PAGE_PIXELS),
          path,
        ])
      : undefined;
  if (image && !image.subarray(0, 2).equals(Buffer.from('P5')))
    throw new InputError('pdftoppm cannot render it');
  const options = [
    'tessedit_create_tsv=1',
    'tessedit_do_invert=0',
    ...(kind === 'tiff' ? [`tessedit_page_number=${page}`] : []),
  ];
  const table = await runProgram(
    'tesseract',
    [image ? '-' : path, '-', '-l', 'eng', ...options.flatMap((option) => ['-c', option])],
    image,
  );
  const rows = table
    .toString()
    .split(/\r?\n/)
    .slice(1, -1)
    .map((row) => row.split('\t'));
  // Even a blank page has one row in Tesseract's output.
  if (rows.length === 0) throw new InputError('tesseract cannot read it');
  return linesOf(rows);
}

function linesOf(rows: readonly string[][]): ScannedPage {
  const lines = new Map<string, ScannedWord[]>();
  for (const [level, , block, paragraph, line, , ...cells] of rows) {
    const text = cells.at(-1)?.trim();
    if (level !== WORD_LEVEL || !text) continue;
    const [left, top, width, height, confidence] = cells.slice(0, -1).map((cell) => parseInt(cell, 10)) as [
      number,
      number,
      number,
      number,
      number,
    ];
    const key = [block, paragraph, line].join();
    lines.set(key, [...(lines.get(key) ?? []), { text, confidence, left, top, width, height }]);
  }
  return [...lines.values()];
}
