import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { MEASURE_FIELDS, measureValues, termColumn, writeRelevance } from '@regdata/dataset';
import { InputError, type Outcome, millionthsOf, outcomeOf } from '@regdata/domain';
import { type DocumentFormat, readDocument } from '@regdata/formats/documents';
import { causeOf, tooLarge } from '@regdata/input-files';
import { classifierOf } from '@regdata/learning';
import { CONDITIONALS, PhraseScanner, type WordPass, followedBy, runPasses } from '@regdata/text';
import type { RelevanceModel } from './relevance-model.js';

const CELL_BYTES = '0.000000,'.length;

/** Plain data, so that a worker thread can be given it. */
export interface AnalyzerSettings {
  readonly terms: readonly string[];
  readonly measures: boolean;
  readonly format: DocumentFormat | undefined;
  readonly model: RelevanceModel | null;
}

/** A document's path or content. A file on disk is passed by path, and read by the thread that analyses it. */
export type DocumentSource = { readonly name: string } & (
  { readonly path: string } | { readonly bytes: Uint8Array }
);

interface Columns {
  readonly names: readonly string[];
  /** Gives the cells, joined by commas. They are numbers, so they need no quoting. */
  passOver(text: Buffer): WordPass<string>;
}

export interface Analyzer {
  readonly columns: readonly string[];
  /** Each document's cells, joined by commas. */
  rowsOf(documents: readonly DocumentSource[]): Promise<Outcome<string>[]>;
}

/** Loads only what the settings need. */
export async function createAnalyzer(settings: AnalyzerSettings): Promise<Analyzer> {
  const { model } = settings;
  const groups = [await countColumns(settings), ...(model?.classes.length ? [relevanceColumns(model)] : [])];
  const readPdf = async (file: Buffer): Promise<Buffer> => (await import('@regdata/ocr/pdf')).textOfPdf(file);
  const rowOf = async (document: DocumentSource): Promise<string> => {
    const bytes = 'bytes' in document ? [document.bytes] : readFromDisk(document.path);
    const text = await readDocument(bytes, { name: document.name, format: settings.format, readPdf });
    return runPasses(text, ...groups.map((group) => group.passOver(text))).join();
  };
  return {
    columns: groups.flatMap(({ names }) => names),
    async rowsOf(documents) {
      const rows: Outcome<string>[] = [];
      for (const document of documents) rows.push(await outcomeOf(() => rowOf(document)));
      return rows;
    },
  };
}

/** The read buffer. It is reused, because allocating memory for each file would cost more than counting the file. */
let buffer = Buffer.allocUnsafeSlow(1 << 20);

/** Reads a file into the shared buffer. The result is valid only until the next call. */
function readFromDisk(path: string): Buffer {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    const { size } = fstatSync(file);
    const fault = tooLarge(size);
    if (fault) throw new Error(fault);
    if (buffer.length < size) buffer = Buffer.allocUnsafeSlow(size);
    let length = 0;
    for (let read = 1; read > 0 && length < size; length += read)
      read = readSync(file, buffer, length, size - length, null);
    return buffer.subarray(0, length);
  } catch (error) {
    throw new InputError(causeOf(error));
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

async function countColumns({ terms, measures }: AnalyzerSettings): Promise<Columns> {
  const scanner = new PhraseScanner([{ phrases: terms }, { phrases: CONDITIONALS, matchesCase: true }]);
  const measurer = measures ? new (await import('@regdata/text/measures')).TextMeasurer(terms) : null;
  const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);
  return {
    names: [
      'words',
      ...terms.map(termColumn),
      'restrictions',
      ...MEASURE_FIELDS.slice(0, measures ? undefined : 1).map(({ name }) => name),
    ],
    passOver: (text) =>
      followedBy(scanner.passOver(text), ({ words, counts }) => {
        const others = measurer
          ? Object.values(measureValues(words, measurer.measure(text.toString())))
          : [sum(counts[1]!)];
        return [words, ...counts[0]!, sum(counts[0]!), ...others].join();
      }),
  };
}

function relevanceColumns({ tables, classes }: RelevanceModel): Columns {
  const classifier = classifierOf(tables);
  const probabilities = classifier.newProbabilities();
  const places = classes.map(({ place }) => place);
  const cells = Buffer.alloc(places.length * CELL_BYTES, ',');
  const view = new DataView(cells.buffer, cells.byteOffset);
  return {
    names: classes.map(({ code }) => `relevance_${code}`),
    passOver: (text) =>
      followedBy(classifier.pass(probabilities, text), () => {
        for (let at = 0; at < places.length; at++)
          writeRelevance(view, at * CELL_BYTES, millionthsOf(probabilities[places[at]!]!));
        return cells.toString('latin1', 0, cells.length - 1);
      }),
  };
}
