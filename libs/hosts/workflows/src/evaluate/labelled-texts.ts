import { dirname } from 'node:path';
import { InputError } from '@regdata/domain';
import { readDocument } from '@regdata/formats/documents';
import { FileFinder, withLocation, withoutPackageExtras } from '@regdata/input-files';
import type { EvaluationRow, LabelledPart } from '@regdata/taxonomy';
import { documentFinder } from '../train/labelled-files.js';
import { type PartTexts, partsInStore, partsInVolumes } from './part-texts.js';

export interface TextSources {
  readonly labels: string;
  readonly cfr?: readonly string[];
  readonly documents?: string;
  readonly year?: number;
  readonly store: string;
}

interface RowText {
  readonly row: EvaluationRow;
  readonly text: string | Uint8Array;
}

/** Yields the text of every row. A missing text is an error, because leaving it out would change the figures. */
export async function* textsOf(
  rows: readonly EvaluationRow[],
  sources: TextSources,
): AsyncGenerator<RowText> {
  const finder = new FileFinder([sources.labels, sources.store]);
  try {
    const parts = rows.filter((row) => 'part' in row);
    if (parts.length > 0 && sources.documents === undefined) yield* partTexts(parts, sources, finder);
    else yield* documentTexts(rows, sources, finder);
  } finally {
    finder.close();
  }
}

async function* partTexts(
  given: readonly LabelledPart[],
  { labels, cfr, store, year }: TextSources,
  finder: FileFinder,
): AsyncGenerator<RowText> {
  const rows = given.map((row) => ({ ...row, year: row.year ?? year ?? null }));
  const texts: PartTexts = cfr
    ? await partsInVolumes(rows, withoutPackageExtras(await finder.find(cfr)))
    : await partsInStore(rows, store);
  const missing = rows.filter((row) => !texts.has(row));
  const [first] = missing;
  if (first) {
    const where = cfr
      ? `${cfr.join(', ')}${first.file === null ? '' : `, in a file named ${first.file}`}`
      : `the store ${store}`;
    const others = missing.length > 1 ? `, nor are ${missing.length - 1} more of its parts` : '';
    throw new InputError(
      `${labels}: line ${first.line}: ${first.name} is not in ${where}${others}. Pass --cfr with all the volumes that it needs.`,
    );
  }
  for (const row of rows) yield { row, text: texts.get(row)! };
}

async function* documentTexts(
  rows: readonly EvaluationRow[],
  { labels, cfr, documents: root = dirname(labels) }: TextSources,
  finder: FileFinder,
): AsyncGenerator<RowText> {
  if (cfr)
    throw new InputError(
      `${labels}: --cfr needs the columns "title" and "part"; for documents, use --documents`,
    );
  const findDocument = documentFinder(root, await finder.find([root]));
  const readPdf = async (file: Buffer): Promise<Buffer> => (await import('@regdata/ocr/pdf')).textOfPdf(file);
  for (const row of rows) {
    const file = await withLocation(labels, () => {
      if (row.file === null)
        throw new InputError(`line ${row.line}: it names no file, which --documents needs`);
      return findDocument(row.file, row.line);
    });
    yield {
      row,
      text: await withLocation(file.location, () => readDocument(file.open(), { name: file.name, readPdf })),
    };
  }
}
