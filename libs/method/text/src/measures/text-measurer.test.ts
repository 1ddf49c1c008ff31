import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TermCounter } from '../index.js';
import { TextMeasurer } from './text-measurer.js';

const measure = (text) => new TextMeasurer().measure(text);

it.each([
  ['A firm must:\n(1) Register;\n(2) Pay;\n(3) Report;\n(4) Train; and\n(5) Leave.', 5],
  ['A firm must: (1) register; (2) pay; and (3) leave.', 3],
  ['    (a) A firm that sells \nfood shall--\n    (1) Register; and\n    (2) Pay.\n    (b) Fees are due.', 2],
  ['You must—\n• Register\n• Pay', 2],
  ['A firm must:\n(1) Register;\n(2) Keep:\n(i) Books; and\n(ii) Bills; and\n(3) Leave.', 4],
  ['A firm must:\n(1) Register. The form shall be signed, and is required.\n(2) Pay.', 4],
  ['A firm shall pay. It has two ways:\n(1) Cash; or\n(2) Card.', 1],
  ['A firm that shall sell must:\n(a) Register; and\n(b) Pay.', 3],
  ['(h) A firm must pay.\n(i) It shall:\n(1) Sign; and\n(2) Date.\n(j) It is required.', 4],
  ['The sign must read:\nNo entry.', 1],
])('counts in %j %i restrictions with lists', (text, listed) => expect(measure(text).listed).toBe(listed));

it.each([
  ['A permit is not required.', 1],
  ['A permit shall not be\nrequired, and may not be prohibited.', 4],
  ['It is no longer required, and isn’t otherwise prohibited.', 2],
  ['A firm shall not sell, and must not buy.', 0],
  ['Whether or not required, it is prohibited.', 0],
  ['It shall be the case that fees are not required.', 1],
])('finds in %j %i negated restrictions', (text, negated) => expect(measure(text).negated).toBe(negated));

it('counts conditionals only in lower case, across line breaks', () => {
  expect(
    measure('If so, pay when asked, or whenever due, in the\n event that elsewhere it is.').conditionals,
  ).toBe(3);
});

it('takes the entropy of all but stop words, and counts sentences and syllables', () => {
  expect(measure('The cat sat. A CAT eats 12.\n\n* * *')).toMatchObject({
    sentences: 2,
    syllables: 7,
    entropy: expect.closeTo(Math.log2(5) - 0.4, 12),
  });
});

it('never counts fewer with lists than without, nor more negated than there are', () => {
  const piece = fc.constantFrom(
    'shall',
    'not',
    'be',
    'required',
    'may',
    'Pay.',
    ':',
    ';',
    '\n',
    '\n(1)',
    '\n(2)',
    '(a)',
    '(b)',
    '\n(i)',
    '\n•',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), (pieces) => {
      const text = pieces.join(' ');
      const restrictions = new TermCounter().locate(text).length;
      expect(measure(text).listed).toBeGreaterThanOrEqual(restrictions);
      expect(measure(text).negated).toBeLessThanOrEqual(restrictions);
    }),
    seeded(300),
  );
});
