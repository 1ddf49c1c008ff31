import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  RESTRICTION_TERMS,
  comparePartNumbers,
  createEvent,
  derivedId,
  knownCounts,
  millionthsOf,
  packRelevance,
  parseEvent,
  unpackRelevance,
} from './index.js';

it('sorts part numbers in natural order from any order', () => {
  const ordered = [
    '0',
    '1',
    '1a',
    '1c',
    '2',
    '10',
    '15f',
    '50',
    '50-1',
    '50-201',
    '50-1000',
    '147',
    '147A',
    '148',
    '1000',
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(ordered, { minLength: ordered.length }), (shuffled) => {
      expect(shuffled.sort(comparePartNumbers)).toEqual(ordered);
    }),
    seeded(50),
  );
});

it('derives ids from content, not from the order of keys', () => {
  expect(derivedId('x', { a: 1, b: [{ c: 2, d: 3 }] })).toBe(derivedId('x', { b: [{ d: 3, c: 2 }], a: 1 }));
  expect(derivedId('x', [1, 2])).not.toBe(derivedId('x', [2, 1]));
  expect(derivedId('x', 1)).not.toBe(derivedId('y', 1));
});

it("takes the splitter's counts only for one segment, and for the guide's terms in their order", () => {
  const segment = { counts: { words: 9, terms: [1, 2, 3, 4, 5] } };
  expect(knownCounts({ segments: [segment] }, [...RESTRICTION_TERMS])).toBe(segment.counts);
  expect(knownCounts({ segments: [segment, segment] }, RESTRICTION_TERMS)).toBeUndefined();
  for (const terms of [
    RESTRICTION_TERMS.toReversed(),
    RESTRICTION_TERMS.slice(0, 4),
    [...RESTRICTION_TERMS, 'may'],
  ])
    expect(knownCounts({ segments: [segment] }, terms)).toBeUndefined();
});

it('packs relevance as whole millionths', () => {
  expect([...unpackRelevance(packRelevance(Float64Array.of(0, 1, 0.1234567, 4e-7)))]).toEqual([
    0, 1_000_000, 123_457, 0,
  ]);
});

it('rounds relevance to the nearest millionth', () => {
  fc.assert(
    fc.property(fc.nat(999_999), fc.constantFrom(0, 0.25, 0.4999999, 0.5, 0.5000001), (whole, fraction) => {
      const probability = (whole + fraction) / 1e6;
      expect(millionthsOf(probability)).toBe(Math.round(probability * 1e6));
    }),
    seeded(500),
  );
});

const modelId = 'a'.repeat(64);

it('gives a repeated event the same id', () => {
  const event = createEvent('trainer', 'model.trained', { modelId });
  expect(parseEvent(JSON.parse(JSON.stringify(event)))).toMatchObject({
    specversion: '1.0',
    type: 'regdata.model.trained',
    data: { modelId },
  });
  expect(createEvent('trainer', 'model.trained', { modelId }).id).toBe(event.id);
  expect(createEvent('trainer', 'training.requested', { modelId }).id).not.toBe(event.id);
});

it.each([{ type: 'regdata.unknown' }, { formatversion: 2 }, { data: { modelId: '../x' } }])(
  'refuses an event with %o',
  (change) => {
    expect(() =>
      parseEvent({ ...createEvent('trainer', 'model.trained', { modelId }), ...change }),
    ).toThrow();
  },
);
