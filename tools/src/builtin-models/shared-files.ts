import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseTable, readTable } from '@regdata/formats';
import { readWorkbook } from '@regdata/workbook';

export const PROJECT = fileURLToPath(new URL('../../..', import.meta.url));

/** The public data lies beside the project, and is read in place. */
export function publicPath(path: string): string {
  return join(PROJECT, '..', 'shared', 'data', path);
}

/** Reads a table as text. The file may be gzipped or an Excel workbook. */
export function tableText(path: string): Promise<string> {
  return readTable(createReadStream(path), readWorkbook);
}

export async function tableRows(path: string): Promise<(readonly string[])[]> {
  return parseTable(await tableText(path)).map(({ cells }) => cells);
}

/** Reads a table's rows as records keyed by the header's column names. */
export async function tableRecords<Column extends string>(path: string): Promise<Record<Column, string>[]> {
  const [header = [], ...rows] = await tableRows(path);
  return rows.map(
    (cells) =>
      Object.fromEntries(header.map((name, at) => [name, cells[at] ?? ''])) as Record<Column, string>,
  );
}
