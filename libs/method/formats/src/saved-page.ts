import { InputError, LIMITS, megabytes } from '@regdata/domain';
import { withHead } from './decompress.js';

/** How many bytes to search for a browser's wrapper. It allows for the styles that a browser puts before the page. */
const HEAD_BYTES = 16_000;
const FIRST_BYTES = 40;
const MAY_BE_WRAPPED = /^(?:\xef\xbb\xbf)?\s*(?:From:|MIME-Version:|This XML|<html|<!DOCTYPE html|<!--|$)/i;
const WEB_ARCHIVE = /^(?:From|MIME-Version):[^]{0,2000}?^Content-Type: *multipart\/related/im;
/** The notice that browsers show above an XML tree, which gets copied or saved with the XML. */
const XML_NOTICE =
  /^(?:\xef\xbb\xbf)?\s*This XML file does not appear to have any style information[^<]{0,200}(?=<)/;
/** Chromium keeps the document itself in this element of its viewer. */
const XML_VIEWER = /^[^]*?<div id="webkit-xml-viewer-source-xml">(?=\s*<)/;

/** Takes off what a browser wraps around a page that it saves. Anything else passes through. */
export async function* unwrapSavedPage(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  const rest = withHead(chunks, (head) =>
    MAY_BE_WRAPPED.test(head.toString('latin1', 0, FIRST_BYTES)) ? HEAD_BYTES : FIRST_BYTES,
  );
  try {
    const first = await rest.next();
    if (first.done) return;
    const head = Buffer.from(first.value.subarray(0, HEAD_BYTES)).toString('latin1');
    if (WEB_ARCHIVE.exec(head)?.index === 0) {
      yield await pageInArchive(await whole(first.value, rest));
    } else if (XML_VIEWER.test(head)) {
      yield documentInViewer(await whole(first.value, rest));
    } else {
      yield first.value.subarray(XML_NOTICE.exec(head)?.[0].length);
      yield* rest;
    }
  } finally {
    await rest.return();
  }
}

async function whole(first: Uint8Array, rest: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const all = [first];
  let length = first.length;
  for await (const chunk of rest) {
    if ((length += chunk.length) > LIMITS.savedPageBytes)
      throw new InputError(
        `too large: a page that a browser saved may have up to ${megabytes(LIMITS.savedPageBytes)}`,
      );
    all.push(chunk);
  }
  return Buffer.concat(all);
}

async function pageInArchive(file: Buffer): Promise<Buffer> {
  const { default: PostalMime } = await import('postal-mime');
  const { html } = await PostalMime.parse(file).catch(() => ({ html: undefined }));
  if (html === undefined)
    throw new InputError('it is a web archive with no page in it; save the page as HTML or XML');
  return Buffer.from(html);
}

function documentInViewer(file: Buffer): Buffer {
  const text = file.toString('latin1').replace(XML_VIEWER, '');
  return Buffer.from(text.slice(0, text.indexOf('</div><div class="header">') >>> 0), 'latin1');
}
