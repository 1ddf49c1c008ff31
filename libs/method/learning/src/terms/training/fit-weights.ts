import { type SparseMatrix, bitsOf, stack, transpose } from '../../features/sparse.js';
import { SUBSECTOR_LEVEL } from '../industry-tree.js';
import type { TermWeights } from '../term-model.js';
import { termVector } from '../term-vector.js';
import { type Amounts, type Corpus, type Example, MIN_DOCUMENTS } from './corpus.js';
import { type Trainer, fitLogits } from './fit-logits.js';

/**
 * A term is ignored if more than this share of Census's descriptions use it. Words such as "establishment" and
 * "manufacturing" are too common there to tell industries apart.
 */
const MAX_DESCRIBED_SHARE = 0.15;
/**
 * The training weight of a word list or description, in texts. They stand in for labelled texts where those are few.
 */
const STAND_IN_WEIGHT = 1.5;
const MAX_SUBSECTORS = 6;
const TEXT_WEIGHTS = { part: 1, rulemaking: 0.6 };
/** A term's weight is divided by this power of the number of subsectors that list it. */
const SPREAD_POWER = 0.35;

/** Fits a model's term weights from the word lists, the descriptions and only the given trainers. */
export function fitWeights(corpus: Corpus, trainers: readonly Example[]): TermWeights {
  const idf = inverseFrequencies(corpus, trainers);
  const described = describedWeights(corpus, idf);
  const standIns = [...described, ...scaledLists(corpus, idf)].map(([place, weights]): Trainer => ({
    terms: Int32Array.from(weights.keys()),
    values: Float32Array.from(weights.values()),
    targets: new Map(corpus.tree.pathOf(place).map((each) => [each, 1])),
    weight: STAND_IN_WEIGHT,
    isStandIn: true,
  }));
  const texts = trainers
    .filter((trainer) => !isOmnibus(trainer))
    .map(({ reading, targets, kind }): Trainer => {
      const { terms, combined } = termVector(reading, idf);
      return { terms, values: combined, targets, weight: TEXT_WEIGHTS[kind], isStandIn: false };
    });
  const { weights, intercepts, priors } = fitLogits(corpus.tree, [...texts, ...standIns], idf.length);
  return {
    idf,
    listed: byTerm(listedWeights(corpus, idf), corpus),
    described: byTerm(described, corpus),
    learned: byTerm(weights, corpus),
    intercepts,
    priors,
  };
}

/**
 * Whether a text has separate rules for many industries. The logits are not trained on such a text: they would learn
 * that its general words indicate each of those industries, and would give the text full relevance to all of them.
 * Scoring finds those industries through the text's subparts instead.
 */
function isOmnibus({ label }: Example): boolean {
  return (
    typeof label !== 'string' &&
    new Set(label.main.map((code) => code.slice(0, SUBSECTOR_LEVEL))).size > MAX_SUBSECTORS
  );
}

/** Half of ln(N / df), which puts the weights of the lists in a range that the networks learn well from. */
function inverseFrequencies({ terms, firstTextTerm }: Corpus, trainers: readonly Example[]): Float32Array {
  const documents = new Int32Array(terms.length);
  for (const { reading } of trainers) for (const term of reading.whole.terms) documents[term]!++;
  return Float32Array.from(documents, (count, term) =>
    term >= firstTextTerm && count < MIN_DOCUMENTS ? 0 : Math.log((trainers.length + 2) / (count + 1)) / 2,
  );
}

/**
 * A listed term counts for its own industry and that industry's ancestors, and for less when more subsectors list it.
 */
function listedWeights({ tree, lists }: Corpus, idf: Float32Array): Map<number, Amounts> {
  const strengths = new Map<number, Amounts>();
  for (const [own, list] of lists) {
    for (const place of tree.pathOf(own)) {
      const merged = strengths.get(place) ?? new Map<number, number>();
      for (const [term, strength] of list) merged.set(term, Math.max(strength, merged.get(term) ?? 0));
      strengths.set(place, merged);
    }
  }
  const spread = new Float32Array(idf.length);
  for (const [place, list] of strengths) {
    if ((tree.industries[place]?.level ?? SUBSECTOR_LEVEL) === SUBSECTOR_LEVEL)
      for (const [term, strength] of list) spread[term]! += strength;
  }
  return mapAmounts(
    strengths,
    (strength, term) => (strength * idf[term]!) / Math.max(1, spread[term]!) ** SPREAD_POWER,
  );
}

function describedWeights({ descriptions }: Corpus, idf: Float32Array): Map<number, Amounts> {
  const industries = new Int32Array(idf.length);
  for (const counts of descriptions.values()) for (const term of counts.keys()) industries[term]!++;
  return atUnitLength(
    mapAmounts(descriptions, (count, term) => {
      const share = industries[term]! / descriptions.size;
      return share > MAX_DESCRIBED_SHARE
        ? 0
        : (1 + Math.log(count)) * -Math.log(share) * Math.sqrt(idf[term]!);
    }),
  );
}

function scaledLists({ lists }: Corpus, idf: Float32Array): Map<number, Amounts> {
  return atUnitLength(mapAmounts(lists, (strength, term) => strength * Math.sqrt(idf[term]!)));
}

function atUnitLength(byPlace: ReadonlyMap<number, Amounts>): Map<number, Amounts> {
  const lengths = new Map([...byPlace].map(([place, amounts]) => [place, Math.hypot(...amounts.values())]));
  return mapAmounts(byPlace, (amount, _term, place) => amount / lengths.get(place)!);
}

/** Leaves out the amounts that become 0. */
function mapAmounts(
  byPlace: ReadonlyMap<number, Amounts>,
  change: (amount: number, term: number, place: number) => number,
): Map<number, Amounts> {
  return new Map(
    [...byPlace].map(([place, amounts]) => {
      const changed = [...amounts].map(([term, amount]) => [term, change(amount, term, place)] as const);
      return [place, new Map(changed.filter(([, amount]) => amount !== 0))];
    }),
  );
}

/** Transposes weights to one vector for each term, and rounds them to bfloat16, which halves the compressed file. */
function byTerm(byPlace: ReadonlyMap<number, Amounts>, { tree, terms }: Corpus): SparseMatrix {
  const vectors = Array.from({ length: tree.size }, (_none, place) => {
    const amounts = byPlace.get(place) ?? new Map<number, number>();
    return { indexes: Int32Array.from(amounts.keys()), values: Float32Array.from(amounts.values()) };
  });
  const matrix = transpose(stack(vectors, terms.length));
  const bits = bitsOf(matrix.values);
  for (let at = 0; at < bits.length; at++) bits[at] = (bits[at]! + 0x8000) & ~0xffff;
  return matrix;
}
