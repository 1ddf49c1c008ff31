import { sigmoid } from '../../logit/log-loss.js';
import { Random } from '../../random.js';
import { type IndustryTree, SUBSECTOR_LEVEL } from '../industry-tree.js';
import type { Amounts } from './corpus.js';

const EPOCHS = 5;
const RATE = 6;
const INTERCEPT_RATE = 0.02;
/**
 * An error below `MIN_ERROR` updates no weight, and a final weight below `MIN_WEIGHT` is dropped. Both keep the model
 * sparse.
 */
const MIN_ERROR = 0.01;
const MIN_WEIGHT = 0.2;

export interface Trainer {
  readonly terms: Int32Array;
  /** The terms' values, scaled to unit length. */
  readonly values: Float32Array;
  readonly targets: Amounts;
  readonly weight: number;
  /** True for a word list or a description, which says nothing of how common an industry is. */
  readonly isStandIn: boolean;
}

export interface Logits {
  /** By place, then by term. */
  readonly weights: Map<number, Amounts>;
  readonly intercepts: Float32Array;
  readonly priors: Float32Array;
}

/** Fits a logit for each subsector on all trainers, and for each finer industry on the trainers of its parent. */
export function fitLogits(tree: IndustryTree, trainers: readonly Trainer[], terms: number): Logits {
  const logits = {
    weights: new Map(),
    intercepts: new Float32Array(tree.size),
    priors: new Float32Array(tree.size),
  };
  fitRivals([...tree.subsectors, tree.housekeeping, tree.general], trainers, terms, logits);
  fitRivals(
    [tree.particular],
    trainers.filter(({ isStandIn }) => !isStandIn),
    terms,
    logits,
  );
  for (const [parent, children] of tree.children.entries()) {
    if (children.length < 2 || tree.industries[parent]!.level < SUBSECTOR_LEVEL) continue;
    const given = trainers
      .filter(({ targets }) => children.some((child) => targets.has(child)))
      .map((trainer) => ({
        ...trainer,
        targets: conditionalTargets(trainer.targets, parent, children),
        weight: trainer.weight * trainer.targets.get(parent)!,
      }));
    fitRivals(children, given, terms, logits);
  }
  return logits;
}

export function conditionalTargets(targets: Amounts, parent: number, children: readonly number[]): Amounts {
  return new Map(children.map((child) => [child, (targets.get(child) ?? 0) / targets.get(parent)!]));
}

/**
 * Stochastic gradient descent on the log-loss. A few epochs with a decaying rate regularise it, instead of a penalty.
 */
function fitRivals(
  rivals: readonly number[],
  trainers: readonly Trainer[],
  terms: number,
  into: Logits,
): void {
  const width = rivals.length;
  const weights = new Float32Array(terms * width);
  const priors = Float32Array.from(rivals, (place) => priorOf(place, trainers, width));
  const intercepts = priors.slice();
  const margins = new Float64Array(width);
  const random = new Random(rivals[0]!);
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const rate = 1 - epoch / EPOCHS;
    for (const { terms: own, values, targets, weight, isStandIn } of random.shuffled(trainers)) {
      margins.set(intercepts);
      for (let at = 0; at < own.length; at++) {
        const [row, value] = [own[at]! * width, values[at]!];
        for (let rival = 0; rival < width; rival++) margins[rival]! += weights[row + rival]! * value;
      }
      for (let rival = 0; rival < width; rival++) {
        const error = weight * ((targets.get(rivals[rival]!) ?? 0) - sigmoid(margins[rival]!));
        if (!isStandIn) intercepts[rival]! += rate * INTERCEPT_RATE * error;
        if (Math.abs(error) < MIN_ERROR) continue;
        const step = rate * RATE * error;
        for (let at = 0; at < own.length; at++) weights[own[at]! * width + rival]! += step * values[at]!;
      }
    }
  }
  for (const [rival, place] of rivals.entries()) {
    const kept: Amounts = new Map();
    for (let term = 0; term < terms; term++)
      if (Math.abs(weights[term * width + rival]!) >= MIN_WEIGHT)
        kept.set(term, weights[term * width + rival]!);
    into.weights.set(place, kept);
    into.intercepts[place] = intercepts[rival]!;
    into.priors[place] = priors[rival]!;
  }
}

/** The prior log-odds of a place among the texts. Two pseudo-counts, shared evenly among the rivals, keep it finite. */
function priorOf(place: number, trainers: readonly Trainer[], rivals: number): number {
  let [positive, all] = [2 / Math.max(2, rivals), 2];
  for (const { targets, weight, isStandIn } of trainers) {
    if (isStandIn) continue;
    positive += weight * (targets.get(place) ?? 0);
    all += weight;
  }
  return Math.log(positive / (all - positive));
}
