import {
  type FileFinder,
  type InputFile,
  relativeName,
  unreadableFile,
  withoutEnding,
} from '@regdata/input-files';
import type { Corpus } from './corpus.js';

export interface CorpusOptions {
  readonly levels?: readonly string[];
  readonly pattern?: RegExp;
  readonly index?: string;
}

const STANDARD_INPUT: InputFile = { name: '-', location: '-', open: () => process.stdin };

/** Finds the documents and their index cells. One whose path does not fit the index is kept as an unreadable file. */
export async function findCorpus(
  finder: FileFinder,
  paths: readonly string[],
  options: CorpusOptions,
): Promise<Corpus> {
  const { levels = [], pattern, index } = options;
  if (index !== undefined) return (await import('./listed-corpus.js')).listedCorpus(index);
  const found = new Map<string, { file: InputFile; root: string }>();
  for (const path of paths.length > 0 ? paths : ['-']) {
    for (const file of path === '-' ? [STANDARD_INPUT] : await finder.find([path]))
      found.set(file.location, { file, root: path });
  }
  if (!pattern && levels.length === 0)
    return {
      columns: ['file'],
      documents: [...found.values()].map(({ file }) => ({ cells: [file.location], file })),
    };
  const files = [...found.values()].map(({ file, root }) => ({ file, name: relativeName(root, file) }));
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
  // As in QuantGov, the last level can stand for the file names themselves, which then lose their extensions.
  const namesFiles = files.some(({ name }) => name.split('/').length === levels.length);
  const columns = namesFiles ? levels : [...levels, 'file'];
  return indexed(columns, (name) => {
    const cells = (namesFiles ? withoutEnding(name) : name).split('/');
    return cells.length === columns.length
      ? cells
      : `its folder depth is ${cells.length - 1}, but --levels expects ${columns.length - 1}`;
  });
}
