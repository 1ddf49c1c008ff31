import { Random } from '../random.js';

const SWAP_ROUNDS = 20_000;

/**
 * A fold for each document, such that the folds are of near equal size and each label is spread evenly.
 * Labels are dealt rarest first (iterative stratification); swaps then give a fold the labels that it lacks.
 */
export function stratifiedFolds(
  labelSets: readonly (readonly number[])[],
  documents: number,
  folds: number,
  seed: number,
): number[] {
  // Of a label that most documents have, it is the negatives that a fold might lack.
  const rarerSides = labelSets.map((positives) => {
    if (positives.length * 2 <= documents) return positives;
    const isPositive = new Set(positives);
    return Array.from({ length: documents }, (_none, document) => document).filter(
      (document) => !isPositive.has(document),
    );
  });
  const deal = new Deal(rarerSides, documents, folds, new Random(seed));
  deal.byRarestLabel();
  deal.fillGaps();
  return deal.foldOf;
}

class Deal {
  readonly foldOf: number[];
  private readonly labelsByDocument: number[][];
  /** By label and then by fold. */
  private readonly counts: number[][];
  private readonly sizes: number[];
  private readonly undealt: number[];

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
    this.undealt = labelSets.map((positives) => positives.length);
  }

  byRarestLabel(): void {
    const { undealt } = this;
    for (;;) {
      const label = undealt.indexOf(Math.min(...undealt.filter((count) => count > 0)));
      if (label < 0) break;
      this.dealOut(this.labelSets[label]!, this.counts[label]!);
    }
    this.dealOut([...this.foldOf.keys()], this.sizes);
  }

  /**
   * Swaps documents to give a fold a label that it lacks, unless that opens more gaps than it fills. A swap
   * that only moves a gap is kept, as it may lead to one that can be filled. Rare labels that share their
   * documents can make some gaps unavoidable.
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

  /** Each undealt document goes to the fold with the lowest count, and among those to the smallest. */
  private dealOut(documents: readonly number[], counts: readonly number[]): void {
    const { sizes, random } = this;
    for (const document of random.shuffled(documents.filter((each) => this.foldOf[each] === -1))) {
      const fold = random
        .shuffled([...sizes.keys()])
        .sort((a, b) => counts[a]! - counts[b]! || sizes[a]! - sizes[b]!)[0]!;
      for (const label of this.labelsByDocument[document]!) this.undealt[label]!--;
      this.move(document, fold);
    }
  }

  /** Both return the change in the number of gaps. */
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
