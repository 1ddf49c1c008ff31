import { StemCounter, type WordPass } from '@regdata/text';
import type { Industry } from '@regdata/domain';
import { partsIn, subpartsIn } from './divisions.js';
import { englishness } from './englishness.js';
import { IndustryTree } from './industry-tree.js';
import { ramp } from './ramp.js';
import { headingOf, readTerms } from './reading.js';
import type { TermModel } from './term-model.js';
import { TermScorer } from './term-scorer.js';
import { termVector } from './term-vector.js';

/** Shorter subparts are not scored, because they are stubs or entries in a table of contents. */
const MIN_SUBPART_BYTES = 1000;
/**
 * The share of a text that an industry's subparts must fill for it to get their full probability. Below that, the
 * probability falls with the square root: a quarter of this share gives half the probability.
 */
const FULL_SHARE = 0.1;
/** The weight in a word list from which a term in a subpart's heading is taken to name an industry. */
const NAMING_WEIGHT = 2;

/** The parts of a model that scoring needs. Training has to score texts before it can write the full summary. */
export interface ScoringModel extends Omit<TermModel, 'summary'> {
  readonly summary: { readonly industries: readonly Industry[] };
}

/**
 * Called for each subpart that is scored. `counted` holds the subpart's probabilities after uncertain ones have been
 * reduced, and is valid only until the next call.
 */
export type SubpartListener = (subpart: Buffer, counted: Float64Array) => void;

/** Scores a text for every industry of a built-in model. */
export class TermClassifier {
  readonly tree: IndustryTree;
  readonly scorer: TermScorer;
  private readonly isKnownWord: Uint8Array;
  private readonly ofSubpart: Float64Array;
  /** By industry: the highest that any subpart gives, and the share of the text in the subparts that are about it. */
  private readonly highest: Float64Array;
  private readonly shares: Float64Array;

  constructor(
    private readonly model: ScoringModel,
    readonly counter = new StemCounter(model.terms),
  ) {
    this.tree = new IndustryTree(model.summary.industries);
    this.scorer = new TermScorer(model.weights, model.networks, this.tree);
    this.isKnownWord = new Uint8Array(model.terms.length).map((_zero, at) =>
      Number(model.weights.idf[at]! > 0 && !model.terms[at]!.includes(' ')),
    );
    this.ofSubpart = this.newProbabilities();
    this.highest = this.newProbabilities();
    this.shares = this.newProbabilities();
  }

  newProbabilities(): Float64Array {
    return new Float64Array(this.tree.industries.length);
  }

  /** Probabilities in the order of the model's industries. */
  classify(
    text: string | Uint8Array,
    probabilities = this.newProbabilities(),
    listener?: SubpartListener,
  ): Float64Array {
    const bytes =
      typeof text === 'string' ? Buffer.from(text) : Buffer.from(text.buffer, text.byteOffset, text.length);
    const reading = readTerms(this.counter, bytes);
    const english = englishness(reading.whole, this.isKnownWord);
    if (english === 0) return probabilities.fill(0);
    this.scorer.score(termVector(reading, this.model.weights.idf), probabilities);
    this.raiseBySubparts(bytes, 1 - this.scorer.housekeeping(), probabilities, listener);
    if (english < 1) for (let at = 0; at < probabilities.length; at++) probabilities[at]! *= english;
    return probabilities;
  }

  /**
   * Wraps {@link classify} as a pass in a shared scan of the text. This model reads some stretches twice, so it ignores
   * the shared words and scans the text itself.
   */
  pass(probabilities: Float64Array, text: Uint8Array): WordPass<Float64Array> {
    return { take: () => undefined, finish: () => this.classify(text, probabilities) };
  }

  /**
   * Raises the probabilities of industries that have their own subparts. A part such as 40 CFR 63 has a subpart for
   * each of a hundred industries, none of which stands out in the whole, so each subpart whose heading names an
   * industry is scored by itself. So is each part of a text that has several. Users multiply relevance by all of the
   * text's restrictions, so an industry that has only a small share of the text gets a lower probability.
   */
  private raiseBySubparts(
    text: Buffer,
    factor: number,
    probabilities: Float64Array,
    listener?: SubpartListener,
  ): void {
    const parts = partsIn(text);
    const subparts = (
      parts.length > 0 ? parts : subpartsIn(text).filter((subpart) => this.namesIndustry(headingOf(subpart)))
    ).filter(({ length }) => length >= MIN_SUBPART_BYTES);
    if (subparts.length === 0) return;
    const { ofSubpart, highest, shares } = this;
    highest.fill(0);
    shares.fill(0);
    for (const subpart of subparts) {
      this.scorer.score(termVector(readTerms(this.counter, subpart), this.model.weights.idf), ofSubpart);
      const share = subpart.length / text.length;
      for (let at = 0; at < ofSubpart.length; at++) {
        // Only high probabilities count. Otherwise the maximum of many weak guesses would grow with the part's length.
        const counted = (ofSubpart[at] = ofSubpart[at]! * ramp(ofSubpart[at]!, 0.4, 0.85));
        highest[at] = Math.max(highest[at]!, counted);
        shares[at]! += share * counted;
      }
      listener?.(subpart, ofSubpart);
    }
    for (let at = 0; at < probabilities.length; at++) {
      const bySubparts = Math.min(highest[at]!, Math.sqrt((highest[at]! * shares[at]!) / FULL_SHARE));
      probabilities[at] = Math.max(probabilities[at]!, factor * bySubparts);
    }
  }

  private namesIndustry(heading: string): boolean {
    const { starts, indexes, values } = this.model.weights.listed;
    return this.counter.count(heading).terms.some((term) => {
      for (let entry = starts[term]!; entry < starts[term + 1]!; entry++)
        if (indexes[entry]! < this.tree.housekeeping && values[entry]! >= NAMING_WEIGHT) return true;
      return false;
    });
  }
}
