import { describeWithSharedData, readShared, seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TermCounter, oneLine, paragraphsOf, sentencesOf } from './index.js';

const textsOf = (text, spans) => spans.map((span) => oneLine(text, span));

it.each([
  ['One rule applies. Another does not.', 2],
  ['See 21 U.S.C. 301 et seq. and 42 FR 15567, Mar. 22, 1977.', 1],
  ['It is in Pub. L. 94-142, 89 Stat. 773, and Rev. Rul. 81-5.', 1],
  ['Write to the U.S. Department of State, Attn: Mr. J. Doe, Suite No. 5.', 1],
  ['Sales in the U.S. The rest is exempt.', 2],
  ['Some fruit (e.g. Apples) weighs 1.5 kg. 2 boxes are allowed.', 2],
  ['Ask Acme, Inc. If it refuses, ask Acme Co. Holdings.', 2],
  ['It is called “safe.” (b) It is not.', 2],
  ['1. Is it food? Yes.', 2],
])('finds in %j %i sentences', (text, count) => {
  expect(sentencesOf(text)).toHaveLength(count);
});

it.each([
  [
    'a line each',
    `§ 1.1\nScope.\n(a) ${'Each firm must keep records '.repeat(9)}of:\n(1) Sales; and\n(2) Returns.`,
    5,
  ],
  [
    "GPO's wrapping",
    '§  1.1  Scope.\n\n    (a) Each firm under the Federal \nFood Act must keep records of:\n    (1) Sales; and\n    (2) Returns.',
    4,
  ],
  [
    'a scanned column',
    '§ 1.1 Scope.\n(a) Each firm under the Federal\nFood Act must keep records under\n(b) of this section, of:\n(1) Sales; and\n(2) Returns.',
    4,
  ],
  [
    'Windows line ends',
    'Each firm that is under the Federal\r\nFood Act must keep records.\r\n\r\nIt may not sell them.',
    2,
  ],
])('finds the paragraphs of a text with %s', (_layout, text, count) => {
  expect(textsOf(text, paragraphsOf(text))).toHaveLength(count);
});

const anyText = fc
  .array(
    fc.constantFrom(
      'Shall',
      'may',
      'not',
      'é',
      '𝒜',
      '.',
      '?',
      ':',
      '(a)',
      'U.S.',
      '§ 1.1',
      ' ',
      '  ',
      '\n',
      '\n\n',
      '\u00a0',
    ),
    { maxLength: 60 },
  )
  .map((pieces) => pieces.join(''));

it('keeps all of a text but white space, in order', () => {
  fc.assert(
    fc.property(anyText, (text) => {
      const sentences = textsOf(text, sentencesOf(text));
      expect(sentences.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
      expect(sentences).not.toContain('');
    }),
    seeded(500),
  );
});

it('locates just the terms that are counted', () => {
  const terms = ['shall', 'may not', 'u.s.'];
  const counter = new TermCounter(terms);
  fc.assert(
    fc.property(anyText, (text) => {
      const found = counter.locate(text);
      expect(terms.map((_term, at) => found.filter(({ term }) => term === at).length)).toEqual(
        counter.count(text).terms,
      );
      for (const match of found)
        expect(oneLine(text, match).toLowerCase().replaceAll(' ', '')).toBe(
          terms[match.term].replaceAll(' ', ''),
        );
    }),
    seeded(500),
  );
});

describeWithSharedData("GPO's text", () => {
  it('has its wrapped sentences whole', () => {
    const text = readShared('cfr/gpo-text/CFR-2016-title21-vol1.txt.gz').toString();
    expect(textsOf(text, sentencesOf(text))).toContain(
      'This part governs the practices and procedures applicable to regulatory enforcement actions initiated by the Food and Drug Administration pursuant to the Federal Food, Drug, and Cosmetic Act (21 U.S.C. 301 et seq.) and other laws that it administers.',
    );
  });
});
