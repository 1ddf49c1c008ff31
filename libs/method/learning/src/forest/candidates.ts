import type { SparseMatrix } from '../features/sparse.js';
import type { Random } from '../random.js';

/** Documents stored by row and by column. Each column of `ranked` is sorted by descending value. */
export interface RankedDocuments {
  readonly numbers: readonly number[];
  readonly rows: SparseMatrix;
  readonly ranked: SparseMatrix;
}

/**
 * The drawn features that vary within a node. The entries from `starts[n]` to `starts[n + 1]` are the documents in
 * which the nth feature is not zero, sorted by descending value.
 */
export interface Candidates {
  readonly count: number;
  readonly features: Int32Array;
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float32Array;
}

/** Draws the features that a node may split on: √p of them, as scikit-learn does. */
export class CandidateSampler {
  private readonly features: Int32Array;
  private readonly draws: number;
  /**
   * Scratch flags by row and by feature, which are all zero between calls. `drawnBits` uses one bit for each feature,
   * so that it stays in the processor's cache.
   */
  private readonly isInNode: Uint8Array;
  private readonly drawnBits: Int32Array;
  /**
   * Three numbers for each drawn feature: its column's start, its end, and its first row. The first row is read only to
   * prefetch the column.
   */
  private readonly bounds: Int32Array;
  /** For each drawn feature, its position among the drawn features. */
  private readonly places: Int32Array;
  private readonly found: Omit<Candidates, 'count'>;
  /** Used by `readRows`: the head of each drawn feature's linked list in `listed`, where 0 ends a list. */
  private readonly heads: Int32Array;
  private readonly listed: { next: Int32Array; rows: Int32Array; values: Float32Array };

  constructor(private readonly documents: RankedDocuments) {
    const { width } = documents.rows;
    const draws = (this.draws = Math.min(width, Math.max(1, Math.floor(Math.sqrt(width)))));
    this.features = new Int32Array(width);
    this.isInNode = new Uint8Array(documents.numbers.length);
    this.drawnBits = new Int32Array((width >> 5) + 1);
    this.bounds = new Int32Array(3 * draws);
    this.places = new Int32Array(width);
    this.heads = new Int32Array(draws);
    // The buffers are sized for the worst case. Little of them is ever touched, and untouched pages take no memory.
    const capacity = Math.min(draws * documents.numbers.length, documents.rows.indexes.length) + 1;
    const entries = (): Pick<Candidates, 'rows' | 'values'> => ({
      rows: new Int32Array(capacity),
      values: new Float32Array(capacity),
    });
    this.found = { features: new Int32Array(draws), starts: new Int32Array(draws + 1), ...entries() };
    this.listed = { next: new Int32Array(capacity), ...entries() };
  }

  /** Resets the order of the features, so that a tree's draws depend only on its own seed. */
  beginTree(): void {
    for (let feature = 0; feature < this.features.length; feature++) this.features[feature] = feature;
  }

  /**
   * Draws features and returns those that vary in the node. If none varies, it searches for one feature that does, and
   * returns no candidates if there is no such feature. The result is valid only until the next call.
   */
  draw(node: Int32Array, random: Random): Candidates {
    const { features } = this;
    for (let at = 0; at < this.draws; at++) {
      const other = at + random.below(features.length - at);
      const feature = features[other]!;
      features[other] = features[at]!;
      features[at] = feature;
    }
    let count = this.gather(node, features.subarray(0, this.draws));
    for (const left = count > 0 ? [] : this.presentIn(node); count === 0 && left.length > 0;)
      count = this.gather(node, Int32Array.from(left.splice(random.below(left.length), 1)));
    return { count, ...this.found };
  }

  private presentIn(node: Int32Array): number[] {
    const { starts, indexes } = this.documents.rows;
    const present = new Set<number>();
    for (const row of node)
      for (let entry = starts[row]!; entry < starts[row + 1]!; entry++) present.add(indexes[entry]!);
    return [...present];
  }

  /**
   * Collects the features' values in the node, and returns how many of the features vary. It reads either the node's
   * rows or the features' columns, whichever have fewer entries; the result is the same.
   */
  private gather(node: Int32Array, features: Int32Array): number {
    const { starts } = this.documents.rows;
    const inColumns = this.findColumns(features);
    let inRows = 0;
    for (let at = 0; at < node.length && inRows < inColumns; at++)
      inRows += starts[node[at]! + 1]! - starts[node[at]!]!;
    return inRows < inColumns ? this.readRows(node, features) : this.readColumns(node, features);
  }

  /** Records where each feature's column starts and ends, and returns the columns' total length. */
  private findColumns(features: Int32Array): number {
    const { bounds } = this;
    const { starts } = this.documents.ranked;
    let total = 0;
    for (let at = 0; at < features.length; at++)
      total += (bounds[3 * at + 1] = starts[features[at]! + 1]!) - (bounds[3 * at] = starts[features[at]!]!);
    return total;
  }

  private readRows(node: Int32Array, features: Int32Array): number {
    const { drawnBits, places, heads, listed, found } = this;
    const { starts, indexes, values } = this.documents.rows;
    for (let at = 0; at < features.length; at++) {
      drawnBits[features[at]! >> 5]! |= 1 << features[at]!;
      places[features[at]!] = at;
    }
    let length = 0;
    for (let at = 0; at < node.length; at++) {
      const row = node[at]!;
      for (let entry = starts[row]!, end = starts[row + 1]!; entry < end; entry++) {
        const feature = indexes[entry]!;
        if (((drawnBits[feature >> 5]! >> feature) & 1) === 0) continue;
        listed.next[++length] = heads[places[feature]!]!;
        heads[places[feature]!] = length;
        listed.rows[length] = row;
        listed.values[length] = values[entry]!;
      }
    }
    let count = 0;
    for (let at = 0; at < features.length; at++) {
      const start = found.starts[count]!;
      let end = start;
      for (let item = heads[at]!; item !== 0; item = listed.next[item]!)
        this.insert(start, end++, listed.rows[item]!, listed.values[item]!);
      count = this.keepIfVarying(count, features[at]!, end, node.length);
      heads[at] = drawnBits[features[at]! >> 5] = 0;
    }
    return count;
  }

  /** One step of an insertion sort. Rows are read only for small nodes, so the lists are short enough for it. */
  private insert(start: number, end: number, row: number, value: number): void {
    const { rows, values } = this.found;
    let at = end;
    for (; at > start && (values[at - 1]! - value || row - rows[at - 1]!) < 0; at--) {
      rows[at] = rows[at - 1]!;
      values[at] = values[at - 1]!;
    }
    rows[at] = row;
    values[at] = value;
  }

  private readColumns(node: Int32Array, features: Int32Array): number {
    const { bounds, isInNode } = this;
    const { starts, rows, values: foundValues } = this.found;
    const { indexes, values } = this.documents.ranked;
    for (let at = 0; at < node.length; at++) isInNode[node[at]!] = 1;
    // Prefetch the columns. The loop body has no branch, so the processor can fetch many columns at once.
    for (let at = 0; at < features.length; at++)
      bounds[3 * at + 2] = indexes[Math.min(bounds[3 * at]!, indexes.length - 1)]!;
    let count = 0;
    for (let at = 0; at < features.length; at++) {
      let end = starts[count]!;
      // This avoids a branch too: every entry is written, but `end` advances only if its row is in the node.
      for (let entry = bounds[3 * at]!, last = bounds[3 * at + 1]!; entry < last; entry++) {
        rows[end] = entry;
        end += isInNode[indexes[entry]!]!;
      }
      for (let kept = starts[count]!; kept < end; kept++) {
        foundValues[kept] = values[rows[kept]!]!;
        rows[kept] = indexes[rows[kept]!]!;
      }
      count = this.keepIfVarying(count, features[at]!, end, node.length);
    }
    for (let at = 0; at < node.length; at++) isInNode[node[at]!] = 0;
    return count;
  }

  /**
   * Keeps the feature as a candidate if it varies in the node. Its entries run from the end of the last candidate's up
   * to `end`. Returns the new number of candidates.
   */
  private keepIfVarying(count: number, feature: number, end: number, nodeSize: number): number {
    const { features, starts, values } = this.found;
    const start = starts[count]!;
    if (end === start || (end - start === nodeSize && values[start] === values[end - 1])) return count;
    features[count] = feature;
    starts[count + 1] = end;
    return count + 1;
  }
}
