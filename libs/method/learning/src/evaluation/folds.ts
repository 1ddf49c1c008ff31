import { Random } from '../random.js';

const SWAP_ROUNDS = 20_000;

/**
 * Assigns each document to a fold, so that the folds are of nearly equal size and each label is spread evenly. Labels
 * are assigned rarest first (iterative stratification); swaps then give each fold the labels that it lacks.
 */
export function stratifiedFolds(
  labelSets: readonly (readonly number[])[],
  documents: number,
  folds: number,
  seed: number,
): number[] {
  // When most documents have a label, a fold is more likely to lack its negatives, so those are spread instead.
  const rarerSides = labelSets.map((positives) => {
    if (positives.length * 2 <= documents) return positives;
    const isPositive = new Set(positives);
    return Array.from({ length: documents }, (_none, document) => document).filter(
      (document) => !isPositive.has(document),
    );
  });
  const assignment = new FoldAssignment(rarerSides, documents, folds, new Random(seed));
  assignment.byRarestLabel();
  assignment.fillGaps();
  return assignment.foldOf;
}

class FoldAssignment {
  readonly foldOf: number[];
  private readonly labelsByDocument: number[][];
  /** The number of documents assigned so far, indexed by label and then by fold. */
  private readonly counts: number[][];
  private readonly sizes: number[];
  private readonly unassigned: number[];

  constructor(
    private readonly labelSets: readonly (readonly number[])[],
    documents: number,
    folds: number,
    private readonly random: Random,
  ) {
    this.foldOf = new Array<number>(documents).fill(-1);
    this.labelsByDocument = this.foldOf.map(() => []);
    labelSets.forEach((positives, label) =>
      positives.forEach((document) => this.labelsByDocument[document]!.push(label)),
    );
    this.sizes = new Array<number>(folds).fill(0);
    this.counts = labelSets.map(() => [...this.sizes]);
    this.unassigned = labelSets.map((positives) => positives.length);
  }

  byRarestLabel(): void {
    const { unassigned } = this;
    for (;;) {
      const label = unassigned.indexOf(Math.min(...unassigned.filter((count) => count > 0)));
      if (label < 0) break;
      this.assign(this.labelSets[label]!, this.counts[label]!);
    }
    this.assign([...this.foldOf.keys()], this.sizes);
  }

  /**
   * Swaps documents to fill gaps, where a gap is a fold with no document of some label. A swap that opens more gaps
   * than it fills is undone. A swap that only moves a gap is kept, as it may lead to a gap that can be filled. Rare
   * labels that share their documents can make some gaps unavoidable.
   */
  fillGaps(): void {
    const { foldOf, random, counts, labelSets } = this;
    for (let round = 0; round < SWAP_ROUNDS; round++) {
      const lacking = [...counts.keys()].filter((label) => counts[label]!.includes(0));
      if (lacking.length === 0) return;
      for (const label of lacking) {
        const positive = labelSets[label]![random.below(labelSets[label]!.length)]!;
        const other = random.below(foldOf.length);
        if (counts[label]![foldOf[other]!] !== 0 || counts[label]![foldOf[positive]!]! < 2) continue;
        if (this.swap(positive, other) > 0) this.swap(positive, other);
      }
    }
  }

  /** Puts each unassigned document in the fold with the lowest count. A tie goes to the smallest fold. */
  private assign(documents: readonly number[], counts: readonly number[]): void {
    const { sizes, random } = this;
    for (const document of random.shuffled(documents.filter((each) => this.foldOf[each] === -1))) {
      const fold = random
        .shuffled([...sizes.keys()])
        .sort((a, b) => counts[a]! - counts[b]! || sizes[a]! - sizes[b]!)[0]!;
      for (const label of this.labelsByDocument[document]!) this.unassigned[label]!--;
      this.move(document, fold);
    }
  }

  /** `swap` and `move` both return the change in the number of gaps. */
  private swap(a: number, b: number): number {
    const [foldOfA, foldOfB] = [this.foldOf[a]!, this.foldOf[b]!];
    return this.move(a, foldOfB) + this.move(b, foldOfA);
  }

  private move(document: number, to: number): number {
    const from = this.foldOf[document]!;
    let gaps = 0;
    for (const label of this.labelsByDocument[document]!) {
      const counts = this.counts[label]!;
      if (from >= 0 && --counts[from]! === 0) gaps++;
      if (counts[to]!++ === 0) gaps--;
    }
    if (from >= 0) this.sizes[from]!--;
    this.sizes[to]!++;
    this.foldOf[document] = to;
    return gaps;
  }
}
