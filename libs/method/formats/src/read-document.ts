import { isUtf8 } from 'node:buffer';
import { InputError, LIMITS } from '@regdata/domain';
import { type ByteChunks, decompress, isGzip, readWhole } from './decompress.js';
import { describeContent } from './sniff.js';

export { readWhole };
export type DocumentFormat = 'text' | 'html' | 'xml' | 'pdf';

export interface DocumentOptions {
  readonly name: string;
  /** By default the format is detected from the content and the name. */
  readonly format?: DocumentFormat | undefined;
  readonly readPdf: (file: Buffer) => Promise<Buffer>;
}

/**
 * Imports the decoder lazily. Plain UTF-8 needs no decoder or parser, and loading them takes longer than counting most
 * files.
 */
const decoding = (): Promise<typeof import('./decode.js')> => import('./decode.js');

const HEAD_BYTES = 2000;
const ZIP = '504b0304';
/** The magic numbers of formats that we refuse: OLE, PNG, JPEG, GIF, TIFF and RTF. */
const OTHER_FILES = /^(d0cf11e0|89504e47|ffd8ff|47494638|49492a00|4d4d002a|7b5c7274)/;

/** The text of any document, as UTF-8. Plain text stays exactly as it is, so that it counts as in QuantGov. */
export async function readDocument(
  content: ByteChunks | Buffer,
  { name, format, readPdf }: DocumentOptions,
): Promise<Buffer> {
  const isWhole = Buffer.isBuffer(content);
  const file =
    isWhole && !isGzip(content) && content.length <= LIMITS.textBytes
      ? content
      : await readWhole(decompress(isWhole ? [content] : content));
  if (file.toString('hex', 0, 4) === ZIP)
    return Buffer.from(await (await import('./word-document.js')).textOfWordDocument(file));
  if (OTHER_FILES.test(file.toString('hex', 0, 4)))
    throw new InputError(
      `not text, HTML, XML or PDF: ${describeContent(await (await decoding()).readText([file], HEAD_BYTES))}`,
    );
  const kind = format ?? (await formatOf(file, name));
  if (kind === 'pdf') return Buffer.from((await decoding()).composed((await readPdf(file)).toString()));
  if (kind === 'text') return asUtf8(file);
  const { textOfHtml, textOfXml } = await import('./markup-text.js');
  return Buffer.from(await (kind === 'xml' ? textOfXml(file) : textOfHtml(file)));
}

async function formatOf(file: Buffer, name: string): Promise<DocumentFormat> {
  if (file.toString('latin1', 0, 5) === '%PDF-') return 'pdf';
  const ending = /\.(\w+)(?:\.gz)?$/i.exec(name)?.[1]?.toLowerCase() ?? '';
  if (ending === 'pdf') return 'pdf';
  if (/^(txt|text|md)$/.test(ending)) return 'text';
  if (/^(x?html?|mht(ml)?)$/.test(ending)) return 'html';
  if (ending === 'xml') return 'xml';
  const head = (await (await decoding()).readUnchangedText([file.subarray(0, HEAD_BYTES)])).trimStart();
  if (/^(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|pre>)/i.test(head)) return 'html';
  return head.startsWith('<?xml') ? 'xml' : 'text';
}

async function asUtf8(file: Buffer): Promise<Buffer> {
  const isWide = file.subarray(0, 4).includes(0);
  if (!isWide && isUtf8(file)) return file;
  const text = await (await decoding()).readUnchangedText([file]);
  if (text.slice(0, HEAD_BYTES).split('\0').length > 10)
    throw new InputError('not text, HTML, XML or PDF: it is binary data');
  return Buffer.from(text);
}
