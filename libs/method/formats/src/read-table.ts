import { InputError, LIMITS, megabytes } from '@regdata/domain';
import { readText } from './decode.js';
import { type ByteChunks, decompress } from './decompress.js';

/** The magic numbers of workbooks: a zip (.xlsx and .ods) or an OLE compound file (.xls). */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

/** Reads a list as text. A workbook is converted to text by `readWorkbook`. */
export async function readTable(
  chunks: ByteChunks,
  readWorkbook: (file: Buffer) => Promise<string>,
): Promise<string> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of decompress(chunks)) {
    if ((length += chunk.length) > LIMITS.tableBytes)
      throw new InputError(`too large: a list may have up to ${megabytes(LIMITS.tableBytes)}`);
    pieces.push(chunk);
  }
  const file = Buffer.concat(pieces);
  return WORKBOOK.test(file.toString('hex', 0, 4)) ? readWorkbook(file) : readText([file]);
}
