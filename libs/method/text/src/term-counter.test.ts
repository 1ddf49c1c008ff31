import { RESTRICTION_TERMS } from '@regdata/domain';
import { describeWithSharedData, readShared, seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TOKENS } from './characters.js';
import { TermCounter } from './index.js';

const WORD = '[\\p{L}\\p{N}_]';
const SPACE = '[\\p{White_Space}\\x1c-\\x1f]+';

/** The definition, written plainly. */
function referenceCounts(text, terms) {
  const words = new RegExp(`${WORD}+`, 'gu');
  // Lower case can turn a letter into a letter and a mark, which must not end the word.
  const lower = text.replace(words, (word) => word.toLowerCase().replace(/\p{M}/gu, '_'));
  const choices = terms.toSorted((a, b) => b.length - a.length).map((term) => term.replaceAll(' ', SPACE));
  const found = lower.match(new RegExp(`(?<!${WORD})(?:${choices.join('|')})(?!${WORD})`, 'gu')) ?? [];
  const spelled = found.map((match) => match.replace(new RegExp(SPACE, 'gu'), ' '));
  return {
    words: text.match(words)?.length ?? 0,
    terms: terms.map((term) => spelled.filter((match) => match === term).length),
  };
}

const piece = fc.oneof(
  {
    weight: 5,
    arbitrary: fc.constantFrom(
      'shall',
      'SHALL',
      'Must',
      'may',
      'MAY',
      'not',
      'Not',
      'may not',
      'required',
      'prohibited',
      'be',
    ),
  },
  {
    weight: 6,
    arbitrary: fc.constantFrom(
      ' ',
      ' ',
      ' ',
      '\n',
      '\r\n\t',
      '\xa0',
      '\u2009',
      '\x85',
      '\x1f',
      '\u200b',
      '\ufeff',
    ),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom(
      '_',
      '-',
      '—',
      ',',
      '’',
      'é',
      'É',
      'e\u0301',
      '½',
      '²',
      '٣',
      '中',
      '𝒜',
      '😀',
      'İ',
      'ſ',
      '\u212a',
    ),
  },
  { weight: 2, arbitrary: fc.string({ unit: 'binary', maxLength: 3 }) },
);
const unicodeText = fc.array(piece, { maxLength: 80, size: 'max' }).map((pieces) => pieces.join(''));

it.each([[RESTRICTION_TERMS], [['may', 'may not', 'may not be', 'not required', 'required']]])(
  'equals a regular expression on Unicode text, for %j',
  (terms) => {
    const counter = new TermCounter(terms);
    fc.assert(
      fc.property(unicodeText, (text) => {
        expect(counter.count(text)).toEqual(referenceCounts(text, terms));
      }),
      seeded(3000),
    );
  },
);

it.each([[RESTRICTION_TERMS], [['may', 'may not be', '— shall', '😀', '𝒜', 'é']]])(
  'locates each term that it counts, in Unicode text, for %j',
  (terms) => {
    const counter = new TermCounter(terms);
    const tokensOf = (text) => text.toLowerCase().match(TOKENS);
    fc.assert(
      fc.property(fc.array(fc.oneof(unicodeText, fc.constant('\ud83d'))), (pieces) => {
        const text = pieces.join('');
        const found = counter.locate(text);
        expect(terms.map((_term, at) => found.filter(({ term }) => term === at).length)).toEqual(
          counter.count(text).terms,
        );
        for (const { term, start, end } of found) {
          expect(tokensOf(text.slice(start, end))).toEqual(tokensOf(terms[term]));
          expect(text.slice(start, end).trim()).toHaveLength(end - start);
        }
      }),
      seeded(300),
    );
  },
);

it.each([
  ['It SHALL not; it may\n  not.', 6, [1, 0, 1, 0, 0]],
  ['Marshall mustard may, not unrequired shall_ shallé', 7, [0, 0, 0, 0, 0]],
  ['not required; prohibited-area', 4, [0, 0, 0, 1, 1]],
  ["§ 1.61-1 naïve owner's ½", 7, [0, 0, 0, 0, 0]],
])('counts %j', (text, words, terms) => {
  expect(new TermCounter().count(text)).toEqual({ words, terms });
});

it('tells apart words whose hashes collide', () => {
  // A published pair of 32-bit FNV-1a collisions.
  expect(new TermCounter(['costarring']).count('liquid costarring liquid').terms).toEqual([1]);
});

describeWithSharedData('a real volume as one document', () => {
  it("gives QuantGov's published figures", () => {
    const { words, terms } = new TermCounter().count(readShared('cfr/gpo-text/CFR-2016-title21-vol1.txt.gz'));
    expect([words, ...terms.slice(0, 3)]).toEqual([349_153, 1946, 744, 122]);
  });
});
