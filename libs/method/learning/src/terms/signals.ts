import type { IndustryTree } from './industry-tree.js';
import type { TermWeights } from './term-model.js';
import type { TermVector } from './term-vector.js';

/**
 * Indexes of the match scores between a text and a place. The matches with the word lists come first, and then those
 * with Census's descriptions.
 */
const [LISTED_WHOLE, LISTED_OPENING, LISTED_HEADING, LISTED_SUM] = [0, 1, 2, 3];
const [DESCRIBED, DESCRIBED_HEADING] = [4, 5];
const MATCHES = 6;
const LISTED_VIEWS = 3;
/** The number of kinds of text: housekeeping, general and particular. They are the tree's last places. */
const KINDS = 3;
/** These bring cosines and log-odds to about the size of the other inputs. */
const COSINE_SCALE = 30;
const LOG_ODDS_SCALE = 1 / 4;
/** Added to the divisor of a share, so that a weak match does not look strong merely because its rivals have none. */
const SHARE_FLOOR = 0.5;

/**
 * The number of inputs that all networks begin with. They hold the evidence that the text regulates no particular
 * industry, and the best matches among the rivals (the industries that are being compared).
 */
export const SHARED_INPUTS = 2 * (LISTED_VIEWS + 1) + MATCHES + 2;
const RIVAL_INPUTS = SHARED_INPUTS + 3 * MATCHES + 3;
const GATE_INPUTS = SHARED_INPUTS + 2 + KINDS + 2;

/** Computes the networks' inputs from one text's evidence for every place in the tree. It is reused for each text. */
export class Signals {
  private readonly matches: Float32Array;
  private readonly logOdds: Float32Array;
  /**
   * The log-odds of each kind of text, from the heading alone. The body of a railroad agency's FOIA part mentions
   * railroads throughout, but its heading shows that it is housekeeping.
   */
  private readonly headingLogOdds = new Float32Array(KINDS);
  private readonly inputs = new Float32Array(RIVAL_INPUTS);
  private readonly bestMatches = new Float32Array(MATCHES);
  private bestLogOdds = 0;

  constructor(
    private readonly weights: TermWeights,
    private readonly tree: IndustryTree,
  ) {
    this.matches = new Float32Array(tree.size * MATCHES);
    this.logOdds = new Float32Array(tree.size);
  }

  /** `without` is a term to leave out, to see what it adds. */
  load(vector: TermVector, without = -1): void {
    this.matches.fill(0);
    this.headingLogOdds.fill(0);
    this.logOdds.set(this.weights.intercepts);
    for (let at = 0; at < vector.terms.length; at++) if (vector.terms[at] !== without) this.add(vector, at);
    this.finish();
  }

  housekeepingLogOdds(): number {
    return this.logOdds[this.tree.housekeeping]!;
  }

  /** Whether any signal is strong enough that the text might be about this industry. */
  isContender(place: number): boolean {
    const first = place * MATCHES;
    return (
      this.logOdds[place]! > -4 ||
      this.matches[first + LISTED_WHOLE]! > 3 ||
      this.matches[first + LISTED_HEADING]! > 1
    );
  }

  /**
   * The inputs of the gate network, which decides whether the text regulates any particular industry. The array is
   * valid only until the next call.
   */
  gateInputs(): Float32Array {
    const { inputs, tree, matches } = this;
    this.fillShared(tree.subsectors);
    let at = SHARED_INPUTS;
    for (const kind of [tree.housekeeping, tree.general])
      inputs[at++] = Math.log1p(matches[kind * MATCHES + LISTED_SUM]!);
    for (const logOdds of this.headingLogOdds) inputs[at++] = LOG_ODDS_SCALE * logOdds;
    inputs[at++] = LOG_ODDS_SCALE * this.bestLogOdds;
    inputs[at] = LOG_ODDS_SCALE * this.logOdds[tree.particular]!;
    return inputs.subarray(0, GATE_INPUTS);
  }

  /** Gives the inputs for each of a set of rivals: all subsectors, or the children of one industry. */
  forEachRival(rivals: readonly number[], take: (place: number, inputs: Float32Array) => void): void {
    const { matches, logOdds, inputs, bestMatches, tree } = this;
    this.fillShared(rivals);
    for (const place of rivals) {
      let at = SHARED_INPUTS;
      for (let match = 0; match < MATCHES; match++) {
        const own = matches[place * MATCHES + match]!;
        inputs[at++] = Math.log1p(own);
        inputs[at++] = own / (bestMatches[match]! + SHARE_FLOOR);
        inputs[at++] = own / (matches[tree.parents[place]! * MATCHES + match]! + SHARE_FLOOR);
      }
      inputs[at++] = LOG_ODDS_SCALE * logOdds[place]!;
      inputs[at++] = LOG_ODDS_SCALE * (logOdds[place]! - this.bestLogOdds);
      inputs[at] = LOG_ODDS_SCALE * this.weights.priors[place]!;
      take(place, inputs);
    }
  }

  private fillShared(rivals: readonly number[]): void {
    const { matches, logOdds, inputs, bestMatches, tree } = this;
    bestMatches.fill(0);
    this.bestLogOdds = -Infinity;
    for (const place of rivals) {
      for (let match = 0; match < MATCHES; match++)
        bestMatches[match] = Math.max(bestMatches[match]!, matches[place * MATCHES + match]!);
      this.bestLogOdds = Math.max(this.bestLogOdds, logOdds[place]!);
    }
    let at = 0;
    for (const kind of [tree.housekeeping, tree.general]) {
      for (let view = 0; view < LISTED_VIEWS; view++)
        inputs[at++] = Math.log1p(matches[kind * MATCHES + view]!);
      inputs[at++] = LOG_ODDS_SCALE * logOdds[kind]!;
    }
    for (const match of bestMatches) inputs[at++] = Math.log1p(match);
    inputs[at++] = 1 / rivals.length;
    // The rivals' NAICS level, from 2 to 6, is centred on zero.
    inputs[at] = tree.industries[rivals[0]!]!.level - 4;
  }

  private add(vector: TermVector, at: number): void {
    const { matches, logOdds } = this;
    const { listed, described, learned, idf } = this.weights;
    const term = vector.terms[at]!;
    const whole = vector.whole[at]!;
    const opening = vector.opening[at]!;
    const heading = vector.heading[at]!;
    const combined = vector.combined[at]!;
    for (let entry = listed.starts[term]!, end = listed.starts[term + 1]!; entry < end; entry++) {
      const first = listed.indexes[entry]! * MATCHES;
      const weight = listed.values[entry]!;
      const squared = weight * weight;
      matches[first + LISTED_WHOLE]! += squared * whole * whole;
      matches[first + LISTED_OPENING]! += squared * opening * opening;
      matches[first + LISTED_HEADING]! += squared * heading;
      matches[first + LISTED_SUM]! += weight * combined;
    }
    const inHeading = heading * idf[term]!;
    for (let entry = described.starts[term]!, end = described.starts[term + 1]!; entry < end; entry++) {
      const first = described.indexes[entry]! * MATCHES;
      matches[first + DESCRIBED]! += COSINE_SCALE * described.values[entry]! * combined;
      matches[first + DESCRIBED_HEADING]! += described.values[entry]! * inHeading;
    }
    const { indexes, values } = learned;
    const [start, end] = [learned.starts[term]!, learned.starts[term + 1]!];
    for (let entry = start; entry < end; entry++) logOdds[indexes[entry]!]! += values[entry]! * combined;
    // A term's entries are sorted by place, and the kinds of text are the last places, so read from the end.
    const firstKind = this.tree.housekeeping;
    for (let entry = end - 1; heading > 0 && entry >= start && indexes[entry]! >= firstKind; entry--)
      this.headingLogOdds[indexes[entry]! - firstKind]! += LOG_ODDS_SCALE * values[entry]! * inHeading;
  }

  /**
   * Completes the matches. A word list's match in each view is the Euclidean norm of its terms' weights. An industry's
   * match with Census's descriptions is the best among it and its descendants.
   */
  private finish(): void {
    const { matches, tree } = this;
    for (let place = tree.size - 1; place >= 0; place--) {
      const first = place * MATCHES;
      for (let view = 0; view < LISTED_VIEWS; view++)
        matches[first + view] = Math.sqrt(matches[first + view]!);
      const parent = place < tree.housekeeping ? tree.parents[place]! * MATCHES : -1;
      for (let match = DESCRIBED; parent >= 0 && match < MATCHES; match++)
        matches[parent + match] = Math.max(matches[parent + match]!, matches[first + match]!);
    }
  }
}
