import { oneLine } from '@regdata/text';
import type { SentenceChange } from './answers.js';
import { markText } from './marked-text.js';

export const SENTENCE_CHANGE_COLUMNS = [
  'section',
  'status',
  'change',
  'before',
  'after',
  'before_at',
  'after_at',
];
export const SENTENCE_COLUMNS = ['section', 'at', 'restrictions', 'sentence'];

export interface RestrictiveSentence {
  readonly section: string;
  readonly at: number;
  readonly restrictions: number;
  readonly sentence: string;
}

/**
 * Two sentences of a section count as one reworded sentence if they share this much of their words (Dice coefficient).
 */
const MIN_LIKENESS = 0.6;
/**
 * Pairing compares every removed sentence of a section with every added one. A section that needs more comparisons than
 * this is treated as rewritten, and its sentences are not paired.
 */
const MAX_COMPARISONS = 250_000;
const DESIGNATORS = /^(?:\(\w{1,5}\) ?)+/;

export function restrictiveSentences(text: string, terms: readonly string[]): RestrictiveSentence[] {
  return markText(text, terms)
    .flatMap(({ sentences }) => sentences)
    .filter(({ restrictions }) => restrictions.length > 0)
    .map((sentence) => ({
      section: sentence.section,
      at: sentence.start,
      restrictions: sentence.restrictions.length,
      sentence: oneLine(text, sentence),
    }));
}

/**
 * Lists the sentences with restrictions that were added, removed or reworded, in the order of the text. Their changes
 * add up to the part's. A sentence that was only moved, renumbered or punctuated differently counts as unchanged.
 */
export function sentenceChanges(before: string, after: string, terms: readonly string[]): SentenceChange[] {
  let [went, came] = [restrictiveSentences(before, terms), restrictiveSentences(after, terms)];
  const sections = [...new Set([...came, ...went].map(({ section }) => section))];
  // Cancel equal sentences within each section first, and only then across sections. If a sentence occurs in several
  // sections, the change is then reported in the right one.
  for (const keyOf of [(each: RestrictiveSentence) => `${each.section} ${wordingOf(each)}`, wordingOf])
    [went, came] = [without(went, came, keyOf), without(came, went, keyOf)];

  const [wentBySection, cameBySection] = [went, came].map(bySection);
  return sections
    .sort(bySectionNumber)
    .flatMap((section) => paired(wentBySection!.get(section) ?? [], cameBySection!.get(section) ?? []))
    .map(([was, is]) => ({
      section: (is ?? was!).section,
      status: was && is ? 'reworded' : is ? 'added' : 'removed',
      change: (is?.restrictions ?? 0) - (was?.restrictions ?? 0),
      before: was?.sentence ?? null,
      after: is?.sentence ?? null,
      before_at: was?.at ?? null,
      after_at: is?.at ?? null,
    }));
}

function wordsOf({ sentence }: RestrictiveSentence): string[] {
  return (
    sentence
      .replace(DESIGNATORS, '')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

function wordingOf(sentence: RestrictiveSentence): string {
  return `${sentence.restrictions} ${wordsOf(sentence).join('')}`;
}

/** Multiset difference: removes one item for each of `others` that has the same key. */
function without<Item>(
  items: readonly Item[],
  others: readonly Item[],
  keyOf: (item: Item) => string,
): Item[] {
  const left = new Map<string, number>();
  for (const key of others.map(keyOf)) left.set(key, (left.get(key) ?? 0) + 1);
  return items.filter((item) => {
    const key = keyOf(item);
    return left.set(key, (left.get(key) ?? 0) - 1).get(key)! < 0;
  });
}

function bySection(sentences: readonly RestrictiveSentence[]): Map<string, RestrictiveSentence[]> {
  const sections = new Map<string, RestrictiveSentence[]>();
  for (const each of sentences)
    if (!sections.get(each.section)?.push(each)) sections.set(each.section, [each]);
  return sections;
}

/** Sorts the text before the first section first, then sections by number, then appendices in their existing order. */
function bySectionNumber(a: string, b: string): number {
  const rankOf = (section: string): number => (section === '' ? 0 : section.startsWith('§') ? 1 : 2);
  if (rankOf(a) !== 1 || rankOf(b) !== 1) return rankOf(a) - rankOf(b);
  const [left = [], right = []] = [a, b].map((section) => section.match(/\d+/g)?.map(Number));
  return left.map((number, at) => number - (right[at] ?? -1)).find(Boolean) ?? left.length - right.length;
}

type Pair = [was: RestrictiveSentence | null, is: RestrictiveSentence | null];

/** Pairs removed with added sentences greedily, the most similar first. */
function paired(went: readonly RestrictiveSentence[], came: readonly RestrictiveSentence[]): Pair[] {
  const candidates: { was: RestrictiveSentence; is: RestrictiveSentence; likeness: number }[] = [];
  const cameWords = came.map((sentence) => new Set(wordsOf(sentence)));
  for (const was of went.length * came.length > MAX_COMPARISONS ? [] : went) {
    const words = [...new Set(wordsOf(was))];
    for (const [at, others] of cameWords.entries()) {
      const likeness = (2 * words.filter((word) => others.has(word)).length) / (words.length + others.size);
      if (likeness >= MIN_LIKENESS) candidates.push({ was, is: came[at]!, likeness });
    }
  }
  const earlier = new Map<RestrictiveSentence, RestrictiveSentence>();
  const unpaired = new Set(went);
  for (const { was, is } of candidates.sort((a, b) => b.likeness - a.likeness))
    if (!earlier.has(is) && unpaired.delete(was)) earlier.set(is, was);
  return [
    ...[...unpaired].map((was): Pair => [was, null]),
    ...came.map((is): Pair => [earlier.get(is) ?? null, is]),
  ];
}
