import type { Documents } from '../features/documents.js';
import type { Random } from '../random.js';

/** A feature and the documents of a node in which it is not zero. */
export interface Candidate {
  readonly feature: number;
  readonly entries: { readonly row: number; readonly value: number }[];
}

/** By a feature's place among those drawn. */
type EntryLists = (Candidate['entries'] | undefined)[];

/** Draws the features that a node may split on: √p of them, as scikit-learn does. */
export class CandidateSampler {
  private readonly features: Int32Array;
  private readonly draws: number;
  /** These are clear between calls. A bit for each feature is few enough to stay in the processor's cache. */
  private readonly isInNode: Uint8Array;
  private readonly drawnBits: Int32Array;
  /** Of each drawn feature: its column's start and end, and its first row, which is read only to fetch the column. */
  private readonly bounds: Int32Array;
  /** By feature, where it is among those drawn. */
  private readonly places: Int32Array;

  constructor(
    private readonly documents: Documents,
    private readonly random: Random,
  ) {
    const { width } = documents.rows;
    this.features = new Int32Array(width);
    for (let feature = 0; feature < width; feature++) this.features[feature] = feature;
    this.draws = Math.min(width, Math.max(1, Math.floor(Math.sqrt(width))));
    this.isInNode = new Uint8Array(documents.numbers.length);
    this.drawnBits = new Int32Array((width >> 5) + 1);
    this.bounds = new Int32Array(3 * this.draws);
    this.places = new Int32Array(width);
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
    const { starts } = this.documents.rows;
    let inRows = 0;
    for (let at = 0; at < node.length; at++) inRows += starts[node[at]! + 1]! - starts[node[at]!]!;
    const lists: EntryLists = new Array<undefined>(features.length);
    if (inRows < this.findColumns(features)) this.readRows(node, features, lists);
    else this.readColumns(node, lists);
    const candidates: Candidate[] = [];
    for (let at = 0; at < features.length; at++) {
      const entries = lists[at];
      if (!entries) continue;
      if (entries.length > 1) entries.sort((a, b) => b.value - a.value || a.row - b.row);
      if (entries.length < node.length || entries[0]!.value > entries.at(-1)!.value)
        candidates.push({ feature: features[at]!, entries });
    }
    return candidates;
  }

  /** Returns their total length. */
  private findColumns(features: Int32Array): number {
    const { bounds } = this;
    const { starts } = this.documents.columns;
    let total = 0;
    for (let at = 0; at < features.length; at++)
      total += (bounds[3 * at + 1] = starts[features[at]! + 1]!) - (bounds[3 * at] = starts[features[at]!]!);
    return total;
  }

  private readRows(node: Int32Array, features: Int32Array, lists: EntryLists): void {
    const { drawnBits, places } = this;
    const { starts, indexes, values } = this.documents.rows;
    for (let at = 0; at < features.length; at++) {
      drawnBits[features[at]! >> 5]! |= 1 << features[at]!;
      places[features[at]!] = at;
    }
    for (const row of node) {
      for (let entry = starts[row]!, end = starts[row + 1]!; entry < end; entry++) {
        const feature = indexes[entry]!;
        if ((drawnBits[feature >> 5]! >> feature) & 1)
          (lists[places[feature]!] ??= []).push({ row, value: values[entry]! });
      }
    }
    for (let at = 0; at < features.length; at++) drawnBits[features[at]! >> 5] = 0;
  }

  private readColumns(node: Int32Array, lists: EntryLists): void {
    const { bounds, isInNode } = this;
    const { indexes, values } = this.documents.columns;
    for (let at = 0; at < node.length; at++) isInNode[node[at]!] = 1;
    // With no branch, so that the processor fetches many columns from memory at once.
    for (let at = 0; at < lists.length; at++)
      bounds[3 * at + 2] = indexes[Math.min(bounds[3 * at]!, indexes.length - 1)]!;
    for (let at = 0; at < lists.length; at++) {
      for (let entry = bounds[3 * at]!, end = bounds[3 * at + 1]!; entry < end; entry++) {
        const row = indexes[entry]!;
        if (isInNode[row] === 1) (lists[at] ??= []).push({ row, value: values[entry]! });
      }
    }
    for (let at = 0; at < node.length; at++) isInNode[node[at]!] = 0;
  }
}
