import { MAX_STEMS, StemCounter, stemsOf } from '@regdata/text';
import { IndustryTree } from '../industry-tree.js';
import { type Reading, readTerms } from '../reading.js';
import type { Description, Label, LabelledText, Sources } from './sources.js';

const WEAK_STRENGTH = 0.35;
const ALSO_TARGET = 0.3;
const TITLE_REPEATS = 3;
/** The number of trainers that a word must occur in to be used, unless a word list or description has it. */
export const MIN_DOCUMENTS = 4;

/** A sparse vector, keyed either by term or by place in the tree. */
export type Amounts = Map<number, number>;

export interface Example extends LabelledText {
  readonly reading: Reading;
  /** The target probability of each place. A place that is absent has a target of 0. */
  readonly targets: Amounts;
}

/** The sources with their terms numbered. It holds no statistics, so it can serve every fold. */
export interface Corpus {
  readonly tree: IndustryTree;
  readonly terms: readonly string[];
  /** Terms with a lower number come from the word lists and descriptions. The others come from the texts. */
  readonly firstTextTerm: number;
  readonly counter: StemCounter;
  /** By place: the strength of each term of its own list. */
  readonly lists: ReadonlyMap<number, Amounts>;
  /** For each place, how often each term occurs in Census's description of it. */
  readonly descriptions: ReadonlyMap<number, Amounts>;
  readonly examples: readonly Example[];
}

export function corpusOf(sources: Sources): Corpus {
  const tree = new IndustryTree(sources.taxonomy.industries);
  const numbers = new Map<string, number>();
  const numberOf = (term: string): number => {
    if (!numbers.has(term)) numbers.set(term, numbers.size);
    return numbers.get(term)!;
  };

  const lists = new Map<number, Amounts>();
  for (const { code, strong, weak } of sources.wordLists) {
    const place = code === 'housekeeping' || code === 'general' ? tree[code] : tree.placeOf(code);
    const list = lists.get(place) ?? new Map<number, number>();
    lists.set(place, list);
    for (const [at, phrase] of [...strong, ...weak].entries()) {
      const term = listedTerm(phrase);
      if (term === null) continue;
      const strength = at < strong.length ? 1 : WEAK_STRENGTH;
      list.set(numberOf(term), Math.max(strength, list.get(numberOf(term)) ?? 0));
    }
  }

  const descriptions = new Map<number, Amounts>();
  for (const description of sources.descriptions) {
    const place = tree.placeOf(description.code);
    const counts: Amounts = new Map();
    for (const term of describedTerms(tree.industries[place]!.name, description).map(numberOf))
      counts.set(term, (counts.get(term) ?? 0) + 1);
    descriptions.set(place, counts);
  }

  const firstTextTerm = numbers.size;
  commonStems(sources.texts).forEach(numberOf);
  const terms = [...numbers.keys()];
  const counter = new StemCounter(terms);
  const examples = sources.texts.map((text) => ({
    ...text,
    reading: readTerms(counter, Buffer.from(text.text)),
    targets: targetsOf(text.label, tree),
  }));
  return { tree, terms, firstTextTerm, counter, lists, descriptions, examples };
}

/**
 * Converts a listed phrase to a term. Returns `null` if the phrase is too long, or if dropping the skipped words would
 * reduce several words to one: "b corporation" must not become "corporation".
 */
function listedTerm(phrase: string): string | null {
  const stems = stemsOf(phrase);
  const fewest = Math.min(2, phrase.split(/[ -]/).length);
  return stems.length >= fewest && stems.length <= MAX_STEMS ? stems.join(' ') : null;
}

/**
 * The terms of an industry's description: all words, and the bigrams of its name and index entries. Words after
 * "except" are dropped, because they describe what the industry does not include.
 */
function describedTerms(name: string, { prose, indexEntries }: Description): string[] {
  const withoutExceptions = (text: string): string =>
    text.replace(/\(except[^)]*\)|\bexcept\b[^.;)]*/gi, ' ');
  const phrases = [...new Array<string>(TITLE_REPEATS).fill(name), ...indexEntries]
    .flatMap((entry) => withoutExceptions(entry).split(/[,;()]/))
    .map(stemsOf);
  return [
    ...stemsOf(withoutExceptions(prose)),
    ...phrases.flatMap((stems) => [...stems, ...stems.slice(1).map((stem, at) => `${stems[at]!} ${stem}`)]),
  ];
}

function commonStems(texts: readonly LabelledText[]): string[] {
  const documents = new Map<string, number>();
  for (const { text } of texts) {
    const words = new Set(text.split(/\s+/));
    for (const stem of new Set(stemsOf([...words].join(' '))))
      documents.set(stem, (documents.get(stem) ?? 0) + 1);
  }
  return [...documents].flatMap(([stem, count]) => (count >= MIN_DOCUMENTS ? stem : [])).sort();
}

export function targetsOf(label: Label, tree: IndustryTree): Amounts {
  if (typeof label === 'string') return new Map([[tree[label], 1]]);
  const relatives = (codes: readonly string[], target: number): [number, number][] =>
    codes
      .map((code) => tree.placeOf(code))
      .flatMap((place) => [...tree.pathOf(place), ...tree.branchOf(place)])
      .map((place) => [place, target]);
  return new Map([[tree.particular, 1], ...relatives(label.also, ALSO_TARGET), ...relatives(label.main, 1)]);
}
