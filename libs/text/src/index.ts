export { BigramCounter, type BigramCounts } from './bigrams.js';
export { Lexicon, type Tokens } from './lexicon.js';
export { type Passage, passagesOf } from './passages.js';
export { PhraseFinder, type PhraseMatch } from './phrases.js';
export { STOP_WORDS } from './stop-words.js';
export { TermCounter } from './term-counter.js';
