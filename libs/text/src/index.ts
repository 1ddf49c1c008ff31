export { BigramCounter, type BigramCounts } from './bigrams.js';
export { Lexicon, type Tokens } from './lexicon.js';
export { type Span, oneLine, paragraphsOf } from './paragraphs.js';
export { type BigramMatch, type Passage, locateBigrams, passagesOf } from './passages.js';
export { PhraseFinder, type PhraseMatch } from './phrases.js';
export { sentencesOf } from './sentences.js';
export { STOP_WORDS } from './stop-words.js';
export { TermCounter, type TermMatch } from './term-counter.js';
