import {
  chunkSizes,
  collect,
  describeWithSharedData,
  inChunks,
  mutate,
  readShared,
  seeded,
  seededRandom,
} from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { XmlBlockReader, joinLines, parseStream, parseXml } from '../index.js';

const generally = (chunks, handler) => parseStream(chunks, new XmlBlockReader(handler), []);

/** All that a handler is told, and last the fault, if any. */
async function read(parse, chunks) {
  const events = [];
  const unread = [];
  const handler = {
    open: (element, attributes) => events.push(`<${element} ${JSON.stringify(attributes)}`),
    block: (text, element) => events.push(`${element}: ${text}`),
    takeUnread: (text) => unread.push(text) < 0,
    close: (element) => events.push(`</${element}`),
  };
  // The parser puts text outside the root at the line where its chunk ends.
  await collect(parse(chunks, handler, [])).catch(({ message }) =>
    events.push(message.replace(/\d+(?=: text data outside)/, '')),
  );
  return { events, unread };
}

/** The text, the tags that are heeded and the text's holders among them, and last the fault, if any. */
async function skim(parse, chunks) {
  const events = [];
  const heeded = new Set(['A', 'ENT', 'SECTION', 'HD', 'DIV8']);
  const tell = (element, event) => heeded.has(element) && events.push(event);
  let skimmed = 0;
  const handler = {
    open: (element) => tell(element, `<${element}`),
    block: (text, element) => events.push(heeded.has(element) ? `${element}: ${text}` : text),
    close: (element) => tell(element, `</${element}`),
    skimmer: { heeded, isSkimming: true, takeLines: (lines) => (skimmed++, events.push(String(lines))) },
  };
  await collect(parse(chunks, handler, [])).catch(() => events.push('fault'));
  return { text: events.join('\n'), skimmed };
}

let skims = 0;

async function expectBothToAgree(file, sizes) {
  const { events, unread } = await read(parseXml, inChunks(file, sizes));
  expect(events.join('\n')).toBe((await read(generally, [file])).events.join('\n'));
  const { text, skimmed } = await skim(parseXml, inChunks(file, sizes));
  expect(text).toBe((await skim(generally, [file])).text);
  skims += skimmed;
  const lines = unread.map((text, at) => (at % 7 === 6 ? text.toString() : text));
  expect(joinLines(lines).toString()).toBe(unread.join('\n'));
  return unread.length;
}

const PLAIN = [
  ...[
    'word',
    'a b c d e',
    'fifteen letters',
    ' '.repeat(17),
    ' ',
    '   ',
    '\n  ',
    '\r\n',
    '\r',
    '\t',
    '\f',
    '\x01',
    '\x7f',
    '>',
    ']',
    ';',
    '=?',
  ],
  ...['§', '\u2009', '\xa0', '\xad', '\ufeff', '\u2028', '\x85', 'e\u0301', '\u212b', '\u1100\u1161', '𝒜'],
  ...[
    '&amp;',
    '&#xA7;',
    '&#10;',
    '&#x301;',
    '&nbsp;',
    '<!-- a -->',
    '<?a b\n?>',
    '<PRTPAGE P="1"/>',
    '<br/>',
  ],
];
const OTHER = [
  ...[
    '<![CDATA[<a>]]>',
    '<!-- > -->',
    '&#xAD;',
    '&fjlig;',
    '<P a=">"/>',
    '<P></P >',
    ']]>',
    ']\xad]>',
    '\uffff',
  ],
  ...[
    '<',
    '&',
    '&none;',
    '&#0;',
    '</P>',
    '<P>',
    '<P a="1" a="2"/>',
    '<1/>',
    '<?xml version="1.0"?>',
    '<!DOCTYPE a>',
  ],
];
const { content } = fc.letrec((tie) => ({
  content: fc
    .array(
      fc.oneof(
        { maxDepth: 4 },
        { weight: 60, arbitrary: fc.constantFrom(...PLAIN) },
        { weight: 1, arbitrary: fc.constantFrom(...OTHER) },
        { weight: 25, arbitrary: tie('element') },
      ),
      { maxLength: 7 },
    )
    .map((pieces) => pieces.join('')),
  element: fc
    .tuple(
      fc.constantFrom('P', 'P', 'ENT', 'E', 'SU', 'EAR'),
      fc.constantFrom(
        '',
        ' T="03"',
        "\nN='§&amp;\t'",
        ...[27, 28, 29].map((length) => ` a="${'b'.repeat(length - 3)}"`),
      ),
      tie('content'),
    )
    .map(([name, attributes, inner]) => `<${name}${attributes}>${inner}</${name}>`),
}));

it('reads any XML, sound or faulty, in any chunks, just as the general reader does', async () => {
  const prolog = fc.constantFrom('', '\ufeff<?xml version="1.0"?>\n<!-- > -->', '<?xml version="1.1"?>');
  const ending = fc.constantFrom('</A>', '</A>', '</A>\n<A>again</A>', '');
  let unread = 0;
  await fc.assert(
    fc.asyncProperty(
      prolog,
      fc.array(content, { minLength: 4 }),
      ending,
      chunkSizes(300),
      async (start, body, end, sizes) => {
        unread += await expectBothToAgree(Buffer.from(`${start}<A>${body.join('')}${end}`), sizes);
      },
    ),
    seeded(1500),
  );
  expect(unread).toBeGreaterThan(2000);
  expect(skims).toBeGreaterThan(300);
});

it.each([
  ['Windows-1252 within', Buffer.from(`<A>${'<P>a</P>'.repeat(50)}<P>caf\xe9</P></A>`, 'latin1')],
  ['Windows-1252 in the first tag', Buffer.from('<A b="\xe9">c > d<P>e</P><P>f</P></A>', 'latin1')],
  ['UTF-16', Buffer.from('\ufeff<A><P>a</P><P>b</P></A>', 'utf16le')],
  ['the most levels', Buffer.from(`${'<A>'.repeat(500)}a${'</A>'.repeat(500)}`)],
  ['one level more', Buffer.from(`${'<A>'.repeat(500)}<A/>${'</A>'.repeat(500)}`)],
  ['a block of megabytes', Buffer.from(`<A><P>a</P><P>${'b '.repeat(1 << 20)}</P></A>`)],
  [
    'more distinct tags than are kept',
    Buffer.from(`<A>${Array.from({ length: 50_000 }, (_none, at) => `<P N="${at}">a</P>`).join('')}</A>`),
  ],
  ['nothing but the shortest tags', Buffer.from(`<A><P>${'<b></b>'.repeat(140_000)}</P></A>`)],
  ['nothing', Buffer.alloc(0)],
])('reads a file with %s as the general reader does', async (_what, file) => {
  for (const sizes of [undefined, [100]]) await expectBothToAgree(file, sizes);
});

describeWithSharedData('real XML', () => {
  it.each(['cfr/annual-xml/2020/CFR-2020-title4-vol1.xml.gz', 'cfr/ecfr-xml/bulk-2022/title-4.xml.gz'])(
    'is read as the general reader reads it, and all but its last block from the bytes: %s',
    async (path) => {
      const file = readShared(path);
      const blocks = (await read(generally, [file])).events.filter((event) => !event.startsWith('<'));
      expect(await expectBothToAgree(file, [1 << 16])).toBeGreaterThanOrEqual(blocks.length - 1);
    },
  );

  it('is read so when it is damaged', async () => {
    const part = readShared('cfr/part-xml/CFR-1997-title11-vol1-part1.xml.gz');
    for (let round = 0; round < 150; round++)
      await expectBothToAgree(mutate(part, seededRandom(round)), [3000]);
  });
});
