import { LIMITS } from '@regdata/domain';
import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseMarkup } from './markup.js';
import { TAG_DEPTH, TAG_END, TAG_FIELDS, TAG_NUMBER, TEXT_END } from './scan-layout.js';
import { XmlScanner } from './xml-scanner.js';

function scanWithKernel(source) {
  const { tags, markups, text, hasGivenUp } = XmlScanner.ofThread.scan(Buffer.from(source), [], Buffer.alloc);
  const records = Array.from({ length: tags.length / TAG_FIELDS }, (_none, tag) =>
    tags.subarray(tag * TAG_FIELDS),
  );
  return {
    hasGivenUp,
    tags: records.map((fields) => ({
      element: markups[fields[TAG_NUMBER]].element,
      end: fields[TAG_END],
      depth: fields[TAG_DEPTH],
      text: text.toString('utf8', 0, fields[TEXT_END]),
    })),
  };
}

/** The pseudocode of the kernel `scan`, on strings and without a cache. */
function scanNaively(source) {
  const [tags, open] = [[], []];
  let [text, line, end, blockDepth] = ['', '', 0, 0];
  for (const piece of source.match(/<[^>]*>|&[^;]*;|[^]/gu)) {
    end += Buffer.byteLength(piece);
    const markup = /^[<&]/.test(piece) ? parseMarkup(piece) : { text: piece };
    if (!markup || (piece === '>' && line.endsWith(']'))) return { hasGivenUp: true, tags };
    const { opens, closes, isBlock, element } = markup;
    const isOutOfPlace = opens
      ? open.length + 2 > LIMITS.xmlDepth
      : closes && (open.at(-1) !== element || (!isBlock && open.length === blockDepth));
    if (isOutOfPlace) return { hasGivenUp: true, tags };
    if (opens) open.push(element);
    if (closes) open.pop();
    line += markup.text;
    if (!isBlock) continue;
    if (line.trim()) text += `${line.trim().replace(/\s+/g, ' ')}\n`;
    tags.push({ element, end, depth: open.length, text });
    [line, blockDepth] = ['', open.length];
  }
  return { hasGivenUp: false, tags };
}

const characters = fc.oneof(
  fc.stringMatching(/^[a-z=;' ]{0,40}$/, { size: 'max' }),
  fc.constantFrom(
    '\n',
    '\r\n',
    '\t',
    ' '.repeat(19),
    '\u00a0',
    '§',
    '—',
    '😀',
    '&amp;',
    '&#x2014;',
    '>',
    '<!-- a -->',
  ),
);
// With these the tags are shorter than a cache key, exactly as long, and longer.
const attributes = fc.oneof(
  fc.constant(''),
  fc.integer({ min: 20, max: 30 }).map((length) => ` N="${'n'.repeat(length)}"`),
);
const { content } = fc.letrec((tie) => ({
  element: fc
    .tuple(fc.constantFrom('P', 'SECTION', 'E'), attributes, tie('content'))
    .map(([name, rest, inner]) => (inner ? `<${name}${rest}>${inner}</${name}>` : `<${name}${rest}/>`)),
  content: fc
    .array(fc.oneof({ maxDepth: 4 }, characters, tie('element')), { maxLength: 6 })
    .map((parts) => parts.join('')),
}));

it('gives the text and the tags that a naive scan does, and gives up at the same fault', () => {
  const fault = fc.constantFrom('', '', '', '</P>', '</E>', '<E><P/></E>', ']]>', '&unknown;', '<P a>');
  fc.assert(
    fc.property(content, fault, content, (before, middle, after) => {
      const source = `<PART>${before}${middle}${after}</PART>`;
      expect(scanWithKernel(source)).toEqual(scanNaively(source));
    }),
    seeded(500),
  );
});

it('gives up at the limit of nesting, which counts the root', () => {
  const { hasGivenUp, tags } = scanWithKernel('<P>'.repeat(LIMITS.xmlDepth));
  expect([hasGivenUp, tags.length]).toEqual([true, LIMITS.xmlDepth - 1]);
});

it('counts the line breaks that a regular expression does, up to every offset', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[a\r\n]{0,70}$/, { size: 'max' }), (text) => {
      const source = `${text}<P/>`;
      scanWithKernel(source);
      const breaks = [...source.matchAll(/\n|\r(?!\n)/g)];
      for (let length = 0; length <= source.length; length++)
        expect(XmlScanner.ofThread.lineBreaks(length)).toBe(
          breaks.filter(({ index }) => index < length).length,
        );
    }),
    seeded(100),
  );
});
