import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@regdata/domain';
import { parseTable, readTable } from '@regdata/formats';
import { readWorkbook } from '@regdata/workbook';
import { fileOnDisk, readNamedFile } from '../files/input-file.js';
import { plural } from '../wording.js';
import type { Corpus } from './corpus.js';

/** A path is relative to the index, or else, as QuantGov has it, to the current folder. */
export function listedCorpus(index: string): Promise<Corpus> {
  return readNamedFile(index, async (list) => {
    const [header, ...rows] = parseTable(await readTable(list.open(), readWorkbook), { keepsSpaces: true });
    if (!header || rows.length === 0)
      throw new InputError('it must have a header, and a row for each document');
    const width = header.cells.findLastIndex(Boolean) + 1;
    const named = header.cells.findIndex((cell) => /^path$/i.test(cell));
    const pathAt = named >= 0 ? named : width - 1;
    const indexOf = (cells: readonly string[]): string[] =>
      Array.from({ length: width }, (_none, at) => cells[at] ?? '').filter(
        (_cell, at) => at !== pathAt || width === 1,
      );
    const documents = rows.map(({ line, cells }) => {
      const path = cells[pathAt];
      if (!path || cells.slice(width).some(Boolean))
        throw new InputError(
          `line ${line}: it must have the header's ${plural(width, 'cell')}, with a path under "${header.cells[pathAt]!}"`,
        );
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
