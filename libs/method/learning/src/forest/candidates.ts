import type { SparseMatrix } from '../features/sparse.js';
import type { Random } from '../random.js';

/** Documents both ways round. Each column of `ranked` has its greatest value first. */
export interface RankedDocuments {
  readonly numbers: readonly number[];
  readonly rows: SparseMatrix;
  readonly ranked: SparseMatrix;
}

/**
 * Some features that vary in a node. From `starts[n]` to `starts[n + 1]` lie the documents in which the nth is not zero,
 * the greatest value first.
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
  /** These are clear between calls. A bit for each feature is few enough to stay in the processor's cache. */
  private readonly isInNode: Uint8Array;
  private readonly drawnBits: Int32Array;
  /** Of each drawn feature: its column's start and end, and its first row, which is read only to fetch the column. */
  private readonly bounds: Int32Array;
  /** By feature, where it is among those drawn. */
  private readonly places: Int32Array;
  private readonly found: Omit<Candidates, 'count'>;
  /** For reading rows: each drawn feature's first entry in a linked list, in which 0 is the end. */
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
    // Little of this room is ever touched, and the rest takes no memory.
    const most = Math.min(draws * documents.numbers.length, documents.rows.indexes.length) + 1;
    const entries = (): Pick<Candidates, 'rows' | 'values'> => ({
      rows: new Int32Array(most),
      values: new Float32Array(most),
    });
    this.found = { features: new Int32Array(draws), starts: new Int32Array(draws + 1), ...entries() };
    this.listed = { next: new Int32Array(most), ...entries() };
  }

  /** So that a tree's draws depend on its own seed alone. */
  beginTree(): void {
    for (let feature = 0; feature < this.features.length; feature++) this.features[feature] = feature;
  }

  /**
   * Those drawn that vary in the node. If none does, one that does; if there is no such feature, none. The result is
   * good until the next call.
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

  /** Reads the node's rows or the features' columns, whichever is less. Both give the same. Returns how many vary. */
  private gather(node: Int32Array, features: Int32Array): number {
    const { starts } = this.documents.rows;
    const inColumns = this.findColumns(features);
    let inRows = 0;
    for (let at = 0; at < node.length && inRows < inColumns; at++)
      inRows += starts[node[at]! + 1]! - starts[node[at]!]!;
    return inRows < inColumns ? this.readRows(node, features) : this.readColumns(node, features);
  }

  /** Returns their total length. */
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

  /** Rows are read only for small nodes, whose lists are short enough to sort this way. */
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
    // With no branch, so that the processor fetches many columns from memory at once.
    for (let at = 0; at < features.length; at++)
      bounds[3 * at + 2] = indexes[Math.min(bounds[3 * at]!, indexes.length - 1)]!;
    let count = 0;
    for (let at = 0; at < features.length; at++) {
      let end = starts[count]!;
      // Each entry's place is noted always and kept only if it is in the node, for the same reason.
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

  /** Takes the entries after those of the last candidate, up to `end`. Returns the new number of candidates. */
  private keepIfVarying(count: number, feature: number, end: number, nodeSize: number): number {
    const { features, starts, values } = this.found;
    const start = starts[count]!;
    if (end === start || (end - start === nodeSize && values[start] === values[end - 1])) return count;
    features[count] = feature;
    starts[count + 1] = end;
    return count + 1;
  }
}
