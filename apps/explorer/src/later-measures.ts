import type { MeasureValues } from '@regdata/dataset';

export interface LaterMeasure {
  readonly column: keyof MeasureValues;
  readonly name: string;
  readonly meaning: string;
}

export const LATER_MEASURES: readonly LaterMeasure[] = [
  { column: 'conditionals', name: 'Conditionals', meaning: 'Words such as “if”, “except” and “unless”' },
  {
    column: 'list_aware_restrictions',
    name: 'List-aware restrictions',
    meaning: '“Must:” followed by five items counts five',
  },
  {
    column: 'negated_restrictions',
    name: 'Negated restrictions',
    meaning: 'Those that lift a duty, as in “is not required”',
  },
  { column: 'sentence_length', name: 'Sentence length', meaning: 'Words in a sentence, on average' },
  {
    column: 'flesch_reading_ease',
    name: 'Flesch reading ease',
    meaning: 'Higher is easier. Under 30 is very hard.',
  },
  { column: 'entropy', name: 'Entropy', meaning: 'How varied a part’s words are, in bits, on average' },
];
