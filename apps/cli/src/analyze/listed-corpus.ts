import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@regdata/domain';
import { parseTable, readTable } from '@regdata/formats';
import { readWorkbook } from '@regdata/workbook';
import { fileOnDisk, readNamedFile } from '../files/input-file.js';
import type { Corpus } from './corpus.js';

/** A path is relative to the index, or else, as QuantGov has it, to the current folder. */
export function listedCorpus(index: string): Promise<Corpus> {
  return readNamedFile(index, async (list) => {
    const [header, ...rows] = parseTable(await readTable(list.open(), readWorkbook), { keepsSpaces: true });
    if (!header || rows.length === 0)
      throw new InputError('it must have a header, and a row for each document');
    const width = header.cells.findLastIndex(Boolean) + 1;
    const documents = rows.map(({ line, cells }) => {
      if (cells.findLastIndex(Boolean) + 1 !== width)
        throw new InputError(`line ${line}: it must have ${width} cells, the last a path`);
      const path = cells[width - 1]!;
      const places = isAbsolute(path)
        ? [path]
        : [path, path.replaceAll('\\', '/')].flatMap((each) => [join(dirname(index), each), each]);
      return {
        cells: cells.slice(0, Math.max(1, width - 1)),
        file: fileOnDisk(places.find(existsSync) ?? places[0]!),
      };
    });
    return { columns: width > 1 ? header.cells.slice(0, width - 1) : ['file'], documents };
  });
}
