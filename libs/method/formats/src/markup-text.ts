import { Parser } from 'htmlparser2';
import { composed, readText } from './decode.js';
import { GpoLineReader } from './gpo-lines.js';
import { parseXml } from './xml/xml-stream.js';

const UNSEEN = new Set(['script', 'style', 'template', 'title', 'noscript', 'svg']);
/** Inline elements, which split neither a word nor a paragraph. */
const INLINE = new Set(
  'a abbr b bdi bdo big cite code data del dfn em font i ins kbd label mark nobr q s samp small span strike strong sub time tt u var wbr'.split(
    ' ',
  ),
);
/** Detects GPO's pre-formatted pages. They leave `<` unescaped, so an HTML parser would lose words. */
const GPO_PAGE = /^[^]{0,20000}?<pre>[^]{0,500}?\[(?:Federal Register|Title \d|Code of Federal Regulations)/i;

/** The text that a browser would show, with each paragraph on its own line. */
export async function textOfHtml(file: Buffer): Promise<string> {
  const page = await readText([file]);
  const lines: string[] = [];
  if (GPO_PAGE.test(page)) {
    const reader = new GpoLineReader((line) => lines.push(line));
    reader.write(page);
    reader.end();
    return lines.join('\n');
  }
  let [text, unseen, preformatted] = ['', 0, 0];
  const endParagraph = (): void => {
    if (text.trim() !== '') lines.push(composed(preformatted > 0 ? text : text.replace(/\s+/g, ' ').trim()));
    text = '';
  };
  const onTag = (name: string, step: 1 | -1): void => {
    if (name === 'sup') text += ' ';
    else if (!INLINE.has(name)) endParagraph();
    if (UNSEEN.has(name)) unseen += step;
    if (name === 'pre') preformatted += step;
  };
  new Parser({
    onopentagname(name) {
      onTag(name, 1);
      // Add the bullet that a browser would draw, because counting the items of a list relies on their markers.
      if (name === 'li' && unseen === 0) text = '• ';
    },
    onclosetag: (name) => onTag(name, -1),
    ontext: (piece) => void (text += unseen === 0 ? piece : ''),
  }).end(page);
  endParagraph();
  return lines.join('\n\n').replace(/^•\n\n/gm, '• ');
}

/** The text of an XML file, with each element on its own line, except for GPO's inline elements. */
export async function textOfXml(file: Buffer): Promise<string> {
  const lines: string[] = [];
  const blocks: string[] = [];
  const handler = {
    open: () => undefined,
    block: (text: string) => blocks.push(text),
    close: () => undefined,
  };
  for await (const line of parseXml([file], handler, blocks)) lines.push(line);
  return lines.join('\n\n');
}
