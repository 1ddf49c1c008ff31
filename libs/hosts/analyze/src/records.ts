import { Readable } from 'node:stream';
import { InputError, outcomeOf } from '@regdata/domain';
import { parseRecords, readText } from '@regdata/formats';
import { unreadableFile } from '@regdata/input-files';
import type { Corpus, IndexedFile } from './corpus.js';

/**
 * Turns each record of each file into a document. An unreadable file is kept as one document that reports its error.
 */
export async function recordsOf(corpus: Corpus, textColumn: string, idColumn?: string): Promise<Corpus> {
  const documents: IndexedFile[] = [];
  for (const { cells, file } of corpus.documents) {
    const wanted = idColumn === undefined ? [textColumn] : [textColumn, idColumn];
    const records = await outcomeOf(async () => {
      const found = parseRecords(await readText(file.open()), wanted);
      if (found.length === 0) throw new InputError('it has no records');
      return found;
    });
    if (records.cause !== undefined)
      documents.push({ cells, file: unreadableFile(file.location, records.cause) });
    else
      for (const [at, [text, id = String(at + 1)]] of records.value.entries())
        documents.push({
          cells: [...cells, id],
          file: {
            name: 'record.txt',
            location: `${file.location}, record ${at + 1}`,
            bytes: text!.length,
            open: () => Readable.from([Buffer.from(text!)]),
          },
        });
  }
  return { columns: [...corpus.columns, idColumn ?? 'record'], documents };
}
