import { seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { VocabularyCounter, vocabularyTables } from '../index.js';
import { PhraseScanner } from '../phrase-scanner.js';
import { runPasses } from './word-pass.js';

it('gives passes that share a reading what each finds alone, in either order', () => {
  const counter = new VocabularyCounter(vocabularyTables(['bakery owner', 'owner café']));
  const word = fc.constantFrom(
    'bakery',
    'owner',
    'shall',
    'may not',
    'Café',
    '§',
    '12',
    'a',
    'a a a a a a a a a',
  );
  fc.assert(
    fc.property(
      fc.array(word, { maxLength: 60 }),
      fc.constantFrom(1, 300),
      fc.constantFrom(['shall', 'may not', 'a'], ['§ 12']),
      (words, repeats, phrases) => {
        const scanner = new PhraseScanner([{ phrases }]);
        const text = Buffer.from(`${words.join(' ')} `.repeat(repeats));
        const alone = [scanner.scan(text), counter.count(text)];
        expect(runPasses(text, scanner.passOver(text), counter.pass())).toEqual(alone);
        expect(runPasses(text, counter.pass(), scanner.passOver(text)).reverse()).toEqual(alone);
      },
    ),
    seeded(100),
  );
});
