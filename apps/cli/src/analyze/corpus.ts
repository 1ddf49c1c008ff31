import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { InputError } from '@regdata/domain';
import { parseTable, readTable } from '@regdata/formats';
import { readWorkbook } from '@regdata/workbook';
import type { FileFinder } from '../files/find-files.js';
import { type InputFile, fileOnDisk, readNamedFile, unreadableFile } from '../files/input-file.js';
import { relativeName, withoutEnding } from '../files/relative-name.js';

export interface CorpusOptions {
  readonly levels?: readonly string[];
  readonly pattern?: RegExp;
  readonly index?: string;
}

export interface IndexedFile {
  readonly cells: readonly string[];
  readonly file: InputFile;
}

/** Documents, and the columns that say which each one is. */
export interface Corpus {
  readonly columns: readonly string[];
  readonly documents: readonly IndexedFile[];
}

const STANDARD_INPUT: InputFile = { name: '-', location: '-', open: () => process.stdin };

/** A document that does not fit the index is kept as one that cannot be read. */
export async function findCorpus(
  finder: FileFinder,
  paths: readonly string[],
  options: CorpusOptions,
): Promise<Corpus> {
  const { levels, pattern, index } = options;
  if (index !== undefined) return listedCorpus(index);
  const found = new Map<string, { file: InputFile; name: string }>();
  for (const path of paths.length > 0 ? paths : ['-']) {
    for (const file of path === '-' ? [STANDARD_INPUT] : await finder.find([path]))
      found.set(file.location, { file, name: relativeName(path, file) });
  }
  const files = [...found.values()];
  const indexed = (columns: readonly string[], cellsOf: (name: string) => string[] | string): Corpus => ({
    columns,
    documents: files.map(({ file, name }) => {
      const cells = cellsOf(name);
      return typeof cells === 'string'
        ? { cells: [], file: unreadableFile(file.location, cells) }
        : { cells, file };
    }),
  });
  if (pattern) {
    const columns = [...pattern.source.matchAll(/\(\?<(\w+)>/g)].map(([, name]) => name!);
    return indexed(columns, (name) => {
      const groups = pattern.exec(name)?.groups;
      return groups ? columns.map((column) => groups[column] ?? '') : 'its path does not match --pattern';
    });
  }
  if (!levels)
    return { columns: ['file'], documents: files.map(({ file }) => ({ cells: [file.location], file })) };
  // As in QuantGov the last name can be that of the files themselves, which then lose their endings.
  const namesFiles = files.some(({ name }) => name.split('/').length === levels.length);
  const columns = namesFiles ? levels : [...levels, 'file'];
  return indexed(columns, (name) => {
    const cells = (namesFiles ? withoutEnding(name) : name).split('/');
    return cells.length === columns.length
      ? cells
      : `it lies ${cells.length - 1} folders deep, and --levels is for ${columns.length - 1}`;
  });
}

/** A path is relative to the index, or else, as QuantGov has it, to the current folder. */
function listedCorpus(index: string): Promise<Corpus> {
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
