import { InputError } from '@regdata/domain';
import { runProgram } from './programs.js';

/** The text layer of a PDF, in reading order. */
export async function textOfPdf(file: Uint8Array): Promise<Buffer> {
  const text = await runProgram('pdftotext', ['-enc', 'UTF-8', '-eol', 'unix', '-', '-'], file);
  if (text.toString().trim() === '')
    throw new InputError('the PDF holds no text, only pictures of it; run OCR on it first');
  return text;
}
