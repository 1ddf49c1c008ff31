import { existsSync, statSync } from 'node:fs';
import { csvCells, csvLines } from '@regdata/dataset';
import { type Analysis, InputError, type Outcome, analysisOf } from '@regdata/domain';
import type { DocumentFormat } from '@regdata/formats/documents';
import { FileFinder } from '@regdata/input-files';
import { tuneV8 } from '@regdata/service-kit';
import { plural } from '@regdata/wording';
import { createAnalyzer } from './analyzer.js';
import type { IndexedFile } from './corpus.js';
import { type CorpusOptions, findCorpus } from './find-corpus.js';
import { type ClassChoice, beginLoading } from './relevance-model.js';
import { Threads } from './threads.js';

export interface AnalyzeOptions extends CorpusOptions, ClassChoice {
  readonly analysis: Partial<Analysis>;
  /** The file of terms. Like the config file, it is not analysed even if it is in a folder of documents. */
  readonly termsFile?: string;
  readonly as?: DocumentFormat;
  readonly textColumn?: string;
  readonly idColumn?: string;
  readonly model?: string;
  readonly keepGoing?: boolean;
  readonly threads: number;
  readonly config?: string;
}

/** Where `analyze` sends its table and its messages. */
export interface AnalyzeOutput {
  write(csv: string, encoding: 'utf8' | 'latin1'): void;
  warn(message: string): void;
  /** Reports a document that `keepGoing` left out. */
  skip(message: string): void;
}

const BATCH_BYTES = 2 << 20;
const BATCH_FILES = 200;

/** Writes a row for each document, in order, as soon as those before it are written. */
export async function analyze(
  paths: readonly string[],
  options: AnalyzeOptions,
  output: AnalyzeOutput,
): Promise<void> {
  const { model, termsFile, config, textColumn, idColumn } = options;
  const counting = { ...analysisOf(options), format: options.as };
  const loadModel = model === undefined ? null : await beginLoading(model, options);
  const finder = new FileFinder([model, termsFile, config].flatMap((path) => path ?? []));
  // The threads start now, so that they are ready once the files are found. A single document needs no threads.
  const isOne =
    (options.index ?? textColumn) === undefined &&
    paths.length <= 1 &&
    !/\.zip$/i.test(paths[0] ?? '') &&
    !isFolder(paths[0]);
  const threads = new Threads(isOne ? 0 : options.threads - 1);
  try {
    const files = await findCorpus(finder, paths, options);
    if ((textColumn ?? options.as) === undefined) warnOfRecords(files.documents, output);
    const { columns, documents } =
      textColumn === undefined
        ? files
        : await (await import('./records.js')).recordsOf(files, textColumn, idColumn);
    const batches = batchesOf(documents);
    const settings = {
      ...counting,
      model: loadModel && (await loadModel((order) => threads.loadEstimators(order))),
    };
    tuneV8();
    threads.prepare(settings);
    const analyzer = await createAnalyzer(settings);
    writeHeader([...columns, ...analyzer.columns], output);
    if (settings.model?.weakClasses)
      output.warn(
        `${plural(settings.model.weakClasses, 'classifier')} of the model failed the filter; --unfiltered adds their columns.`,
      );
    for await (const { batch, rows } of threads.share(batches, analyzer))
      write(batch, rows, options.keepGoing ?? false, output);
  } finally {
    finder.close();
    await threads.close();
  }
}

/**
 * Warns of CSV and JSON files that are about to be read as plain text. Their headers and other fields would be
 * counted, and a `\n` in JSON would merge with the word after it.
 */
function warnOfRecords(documents: readonly IndexedFile[], output: AnalyzeOutput): void {
  const [first, ...others] = documents.filter(({ file }) =>
    /\.(?:[ct]sv|jsonl?|ndjson)(?:\.gz)?$/i.test(file.name),
  );
  if (!first) return;
  const more = others.length > 0 ? ` (and ${plural(others.length, 'other file')})` : '';
  output.warn(
    `Warning: ${first.file.location}${more} holds records, but is counted as one text, with its field names and escapes. Pass --text-column to count one field of each record.`,
  );
}

function isFolder(path = '-'): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function writeHeader(columns: readonly string[], output: AnalyzeOutput): void {
  const unseen = new Set(columns);
  const twice = columns.find((column) => !unseen.delete(column));
  if (twice !== undefined)
    throw new InputError(
      `Two columns would be named ${JSON.stringify(twice)}; give the index column another name.`,
    );
  output.write(csvLines([columns]), 'utf8');
}

function batchesOf(documents: readonly IndexedFile[]): IndexedFile[][] {
  const batches: IndexedFile[][] = [];
  let bytes = Infinity;
  for (const document of documents) {
    if (bytes >= BATCH_BYTES) {
      batches.push([]);
      bytes = 0;
    }
    batches.at(-1)!.push(document);
    bytes += Math.max(document.file.bytes ?? BATCH_BYTES / 8, BATCH_BYTES / BATCH_FILES);
  }
  return batches;
}

function write(
  batch: readonly IndexedFile[],
  rows: readonly Outcome<string>[],
  keepGoing: boolean,
  output: AnalyzeOutput,
): void {
  // This string is Latin-1, one character a byte, because encoding the numbers as UTF-8 would take as long as
  // computing them.
  let lines = '';
  for (const [at, row] of rows.entries()) {
    const { cells, file } = batch[at]!;
    if (row.cause === undefined) {
      lines += `${indexCells(cells)},${row.value}\n`;
    } else if (keepGoing) {
      output.skip(`${file.location}: ${row.cause}`);
    } else {
      output.write(lines, 'latin1');
      throw new InputError(
        `${file.location}: ${row.cause}\nThe output ends before this file. Pass --keep-going to go on without it.`,
      );
    }
  }
  output.write(lines, 'latin1');
}

/** A lone `-` stands for standard input, so it is not escaped as a spreadsheet formula. */
function indexCells(cells: readonly string[]): string {
  return Buffer.from(cells.map((cell) => (cell === '-' ? cell : csvCells([cell]))).join()).toString('latin1');
}
