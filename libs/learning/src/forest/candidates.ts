import type { Documents } from '../features/documents.js';
import type { Random } from '../random.js';

/** A feature and the documents of a node in which it is not zero. */
export interface Candidate {
  readonly feature: number;
  readonly entries: { readonly row: number; readonly value: number }[];
}

/** Draws the features that a node may split on: √p of them, as scikit-learn does. */
export class CandidateSampler {
  private readonly features: Int32Array;
  private readonly draws: number;
  /** Marks that are current only while they equal `visit`, so that they never need clearing. */
  private readonly rowMarks: Int32Array;
  private readonly featureMarks: Int32Array;
  private visit = 0;

  constructor(
    private readonly documents: Documents,
    private readonly random: Random,
  ) {
    const { width } = documents.rows;
    this.features = new Int32Array(width);
    for (let feature = 0; feature < width; feature++) this.features[feature] = feature;
    this.draws = Math.min(width, Math.max(1, Math.floor(Math.sqrt(width))));
    this.rowMarks = new Int32Array(documents.numbers.length);
    this.featureMarks = new Int32Array(width);
  }

  /** Those drawn that vary in the node. If none does, one that does; if there is no such feature, none. */
  draw(node: Int32Array): Candidate[] {
    const { features, random } = this;
    for (let at = 0; at < this.draws; at++) {
      const other = at + random.below(features.length - at);
      const feature = features[other]!;
      features[other] = features[at]!;
      features[at] = feature;
    }
    const drawn = this.gather(node, features.subarray(0, this.draws));
    if (drawn.length > 0) return drawn;

    const { starts, indexes } = this.documents.rows;
    const present = new Set<number>();
    for (const row of node)
      for (let entry = starts[row]!; entry < starts[row + 1]!; entry++) present.add(indexes[entry]!);
    for (const left = [...present]; left.length > 0;) {
      const found = this.gather(node, Int32Array.from(left.splice(random.below(left.length), 1)));
      if (found.length > 0) return found;
    }
    return [];
  }

  /** Reads the node's rows or the features' columns, whichever is less. Both give the same, in the same order. */
  private gather(node: Int32Array, features: Int32Array): Candidate[] {
    const { rows, columns } = this.documents;
    const visit = ++this.visit;
    const entriesByFeature = new Map<number, Candidate['entries']>();
    const add = (feature: number, row: number, value: number): void => {
      if (!entriesByFeature.get(feature)?.push({ row, value }))
        entriesByFeature.set(feature, [{ row, value }]);
    };
    if (totalLength(rows.starts, node) < totalLength(columns.starts, features)) {
      const { featureMarks } = this;
      const { starts, indexes, values } = rows;
      for (const feature of features) featureMarks[feature] = visit;
      for (const row of node) {
        for (let entry = starts[row]!, end = starts[row + 1]!; entry < end; entry++) {
          if (featureMarks[indexes[entry]!] === visit) add(indexes[entry]!, row, values[entry]!);
        }
      }
    } else {
      const { rowMarks } = this;
      const { starts, indexes, values } = columns;
      for (const row of node) rowMarks[row] = visit;
      for (const feature of features) {
        for (let entry = starts[feature]!, end = starts[feature + 1]!; entry < end; entry++) {
          if (rowMarks[indexes[entry]!] === visit) add(feature, indexes[entry]!, values[entry]!);
        }
      }
    }
    const candidates: Candidate[] = [];
    for (const feature of features) {
      const entries = entriesByFeature.get(feature)?.sort((a, b) => b.value - a.value || a.row - b.row);
      if (entries && (entries.length < node.length || entries[0]!.value > entries.at(-1)!.value))
        candidates.push({ feature, entries });
    }
    return candidates;
  }
}

function totalLength(starts: Int32Array, vectors: Int32Array): number {
  let total = 0;
  for (const vector of vectors) total += starts[vector + 1]! - starts[vector]!;
  return total;
}
