import { RESTRICTION_TERMS, restrictionsOf } from '@regdata/domain';
import { seeded } from '@regdata/testing';
import { TermCounter } from '@regdata/text';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sentenceChanges, textPage } from './index.js';

const changes = (before, after) => sentenceChanges(before, after, RESTRICTION_TERMS);
const KEEP = 'A firm must keep its records for three years.';

it('tells what was added, removed and reworded, by section', () => {
  expect(
    changes(
      `§ 1.2\nRecords.\n${KEEP} Ink is prohibited.\n§ 1.10\nFees.\nNo fee is due.`,
      `§ 1.2\nRecords.\n${KEEP.replace('three', 'five')}\n§ 1.10\nFees.\nA fee is required and shall be paid.`,
    ).map(({ section, status, change }) => [section, status, change]),
  ).toEqual([
    ['§ 1.2', 'removed', -1],
    ['§ 1.2', 'reworded', 0],
    ['§ 1.10', 'added', 2],
  ]);
});

it('sees no change in a sentence that moved, was renumbered or is printed in another format', () => {
  const wrapped = "§  1.7  Records.\n\n    (c) A firm must keep ``its records'' \nfor three years.";
  expect(changes(`§ 1.2\nRecords.\n(a) ${KEEP}`, wrapped)).toEqual([]);
});

it('names the section that lost a sentence which another still has', () => {
  expect(changes(`§ 1.1\nA.\n${KEEP}\n§ 1.2\nB.\n${KEEP}`, `§ 1.1\nA.\n§ 1.2\nB.\n${KEEP}`)).toMatchObject([
    { section: '§ 1.1', status: 'removed' },
  ]);
});

const anyText = fc
  .array(
    fc.constantFrom(
      'It shall',
      'may',
      'not',
      'May',
      'Not',
      'be.',
      ',',
      '\n',
      '\n\n',
      '\n§ 1.1\n',
      '\n§ 1.2\n',
      '(a)',
    ),
    { maxLength: 40 },
  )
  .map((pieces) => pieces.join(' '));
const counted = (text) => restrictionsOf(new TermCounter().count(text));

it("gives changes that add up to the part's", () => {
  fc.assert(
    fc.property(anyText, anyText, (before, after) => {
      expect(changes(before, after).reduce((sum, { change }) => sum + change, 0)).toBe(
        counted(after) - counted(before),
      );
    }),
    seeded(300),
  );
});

it('marks a word that is both a restriction and evidence', () => {
  const evidence = [{ bigram: 'permit required', occurrences: 1, effect: 0.5 }];
  expect(
    textPage('A permit is required.', RESTRICTION_TERMS, { bigrams: evidence }, { at: 3 }).paragraphs[0]
      .sentences,
  ).toEqual([
    {
      at: 0,
      asked: true,
      runs: [
        { text: 'A ' },
        { text: 'permit is ', evidence: 'raises' },
        { text: 'required', evidence: 'raises', restriction: true },
        { text: '.' },
      ],
    },
  ]);
});
