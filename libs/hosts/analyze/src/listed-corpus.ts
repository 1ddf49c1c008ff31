import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@regdata/domain';
import { type TableRow, fromHeader, parseTable, readTable } from '@regdata/formats';
import { fileOnDisk, readNamedFile } from '@regdata/input-files';
import { plural } from '@regdata/wording';
import { readWorkbook } from '@regdata/workbook';
import type { Corpus } from './corpus.js';

const PATH = /^path$/i;

/**
 * Drops the title rows above the header. If no column is named "path", a title row is recognised by the empty cells
 * that a spreadsheet pads it with.
 */
function withoutTitle(all: readonly TableRow[]): TableRow[] {
  const rows = fromHeader(all, (cell) => PATH.test(cell));
  const isTitle = ({ cells }: TableRow): boolean =>
    cells.length > 1 && cells.filter(Boolean).length === 1 && !cells.at(-1);
  return rows.slice(
    Math.max(
      0,
      rows.findIndex((row) => !isTitle(row) || row.cells.some((cell) => PATH.test(cell))),
    ),
  );
}

/**
 * Reads the documents that an index file lists. A path is relative to that file, or else, as in QuantGov, to the
 * current folder.
 */
export function listedCorpus(index: string): Promise<Corpus> {
  return readNamedFile(index, async (list) => {
    const [header, ...rows] = withoutTitle(
      parseTable(await readTable(list.open(), readWorkbook), { keepsSpaces: true }),
    );
    if (!header || rows.length === 0)
      throw new InputError('it must have a header, and a row for each document');
    const width = header.cells.findLastIndex(Boolean) + 1;
    const named = header.cells.findIndex((cell) => PATH.test(cell));
    const pathAt = named >= 0 ? named : width - 1;
    const indexOf = (cells: readonly string[]): string[] =>
      Array.from({ length: width }, (_none, at) => cells[at] ?? '').filter(
        (_cell, at) => at !== pathAt || width === 1,
      );
    const documents = rows.map(({ line, cells }) => {
      const path = cells[pathAt];
      const filled = cells.findLastIndex(Boolean) + 1;
      if (filled > width)
        throw new InputError(`line ${line} has ${plural(filled, 'column')}, but the header has ${width}`);
      if (!path) throw new InputError(`line ${line} has no path in the column "${header.cells[pathAt]!}"`);
      const places = isAbsolute(path)
        ? [path]
        : [path, path.replaceAll('\\', '/')].flatMap((each) => [join(dirname(index), each), each]);
      return {
        cells: indexOf(cells),
        file: fileOnDisk(places.find(existsSync) ?? places[0]!),
      };
    });
    return { columns: width > 1 ? indexOf(header.cells) : ['file'], documents };
  });
}
