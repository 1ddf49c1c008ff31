import { WORD_CHARACTER } from '../characters.js';
import type { BigramMatch } from '../passages.js';

/** The maximum number of stems in a term. */
export const MAX_STEMS = 4;

const wordsIn = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

/**
 * Words that show that a text is English. They make up a good share of any English prose, and are rare in other
 * languages that use the Latin alphabet.
 */
export const ENGLISH_MARKERS = wordsIn(
  'the and to that for with by or be this shall must may not any which from are such if it you under',
);

/**
 * Words that are skipped within a term. scikit-learn's stop list is unsuitable, because it has "mill", "mine", "well"
 * and "fire".
 */
const FUNCTION_WORDS = new Set([
  ...ENGLISH_MARKERS,
  ...wordsIn(
    `of in on at as an is was were been being has have had do does its their they them these those than then there
     will would should could but nor no so into upon your we our his her he she who whom whose what when where how
     each other also all only both either more most about between within without through during after before`,
  ),
]);

/** Plurals that are not stemmed, because they have no singular, or it means something else in regulations. */
const KEPT_PLURALS = wordsIn(
  'securities futures arms goods spirits customs works news savings premises series species means minutes earnings',
);
const IRREGULAR_PLURALS = new Map(
  Object.entries({
    gases: 'gas',
    buses: 'bus',
    viruses: 'virus',
    lenses: 'lens',
    lens: 'lens',
    shoes: 'shoe',
    canoes: 'canoe',
    calves: 'calf',
    knives: 'knife',
    wharves: 'wharf',
    leaves: 'leaf',
    geese: 'goose',
    cookies: 'cookie',
    movies: 'movie',
    calories: 'calorie',
    children: 'child',
  }),
);

const LETTERS = /^\p{L}{2,}$/u;
const WORDS = new RegExp(`${WORD_CHARACTER.source}+`, 'gu');

/**
 * The singular of a word in lower case, or `null` for a word that terms skip. Only plurals are undone, because a
 * full stemmer would join "organic" with "organization", and "generation" with "general".
 */
export function stemOf(word: string): string | null {
  if (!LETTERS.test(word) || FUNCTION_WORDS.has(word)) return null;
  if (word.length <= 3 || KEPT_PLURALS.has(word)) return word;
  const irregular = IRREGULAR_PLURALS.get(word);
  if (irregular !== undefined) return irregular;
  if (/(?:air|sea|fisher|longshore|wo|sales|work|crew|warehouse)men$/.test(word))
    return `${word.slice(0, -2)}an`;
  if (!word.endsWith('s') || /(?:ss|us|is)$/.test(word)) return word;
  if (/..ies$/.test(word)) return `${word.slice(0, -3)}y`;
  return word.slice(0, /(?:ss|ch|sh|x|o)es$/.test(word) ? -2 : -1);
}

export function stemsOf(text: string): string[] {
  return (text.match(WORDS) ?? []).flatMap((word) => stemOf(word.toLowerCase()) ?? []);
}

/** Every occurrence of the terms, which are stems joined by spaces, in the order of their ends. */
export function* locateStems(text: string, terms: readonly string[]): Generator<BigramMatch> {
  const wanted = new Set(terms);
  const lastStems = new Set(terms.map((term) => term.slice(term.lastIndexOf(' ') + 1)));
  const stems = new Map<string, string | null>();
  const recent: { stem: string; start: number }[] = [];
  for (const { 0: word, index: start } of text.matchAll(WORDS)) {
    if (!stems.has(word)) stems.set(word, stemOf(word.toLowerCase()));
    const stem = stems.get(word) ?? null;
    if (stem === null) continue;
    if (recent.unshift({ stem, start }) > MAX_STEMS) recent.pop();
    if (!lastStems.has(stem)) continue;
    let term = '';
    for (const first of recent) {
      term = term === '' ? first.stem : `${first.stem} ${term}`;
      if (wanted.has(term)) yield { bigram: term, start: first.start, end: start + word.length };
    }
  }
}
