import type { Measures } from '@regdata/domain';
import { type Field, integer, number } from './fields.js';

export const MEASURE_FIELDS: readonly Field[] = [
  integer('conditionals', 'Occurrences in lower case of if, but, except, unless and seven others'),
  integer(
    'list_aware_restrictions',
    'Restrictions, where one that leads into a list counts once for each item',
  ),
  integer('negated_restrictions', 'Those of the restrictions that are negated, as in "is not required"'),
  integer('sentences', 'Sentences, headings and items of lists'),
  number('sentence_length', 'Words in a sentence, on average'),
  number('entropy', "Shannon's entropy of the words that are not stop words, in bits"),
  number('flesch_reading_ease', '206.835 − 1.015 × words a sentence − 84.6 × syllables a word'),
];

export type MeasureValues = Record<
  'conditionals' | 'list_aware_restrictions' | 'negated_restrictions' | 'sentences',
  number
> &
  Record<'sentence_length' | 'entropy' | 'flesch_reading_ease', number | null>;

/** Returns the values in the order of {@link MEASURE_FIELDS}. The averages are `null` for a text with no words. */
export function measureValues(words: number, measures: Measures): MeasureValues {
  const { conditionals, listed, negated, sentences, syllables, entropy } = measures;
  const average = (value: number): number | null => (words === 0 ? null : Number(value.toFixed(4)));
  return {
    conditionals,
    list_aware_restrictions: listed,
    negated_restrictions: negated,
    sentences,
    sentence_length: average(words / sentences),
    entropy: average(entropy),
    flesch_reading_ease: average(206.835 - (1.015 * words) / sentences - (84.6 * syllables) / words),
  };
}
