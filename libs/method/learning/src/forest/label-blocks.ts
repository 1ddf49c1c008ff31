/** What a forest is to predict. */
export interface Targets {
  /** For each document, the outputs that it is positive for, ascending. */
  readonly outputsByRow: readonly (readonly number[])[];
  /** How many industries share each output. */
  readonly multiplicities: readonly number[];
  /**
   * Sets of outputs that are often positive together. Any two sets must be nested or disjoint. They only speed up
   * training, and do not change the result.
   */
  readonly families: readonly (readonly number[])[];
}

/**
 * The documents' labels, compressed into blocks. A block is a single output or a whole family. For example, a rule that
 * says "manufacturing" is positive for some 470 six-digit industries but needs only one block, and counting that block
 * takes one step for each family that contains it.
 */
export interface LabelBlocks {
  /** For each block: how many industries it has, and the smallest family that contains it, or -1 if none does. */
  readonly sizes: Float64Array;
  readonly parents: Int32Array;
  /** The blocks of row `r`, which do not overlap, lie from `starts[r]` to `starts[r + 1]`. */
  readonly starts: Int32Array;
  readonly blocks: Int32Array;
}

/** The fewest outputs that a family needs to become a block. A smaller family would add more steps than it saves. */
const SMALLEST_FAMILY = 4;

export function labelBlocks({ outputsByRow, multiplicities, families }: Targets): LabelBlocks {
  const distinct = [...new Map(families.map((family) => [family.join(), family])).values()];
  const members = [
    ...multiplicities.map((_copies, output) => [output]),
    ...distinct.filter(({ length }) => length >= SMALLEST_FAMILY).sort((a, b) => a.length - b.length),
  ];
  const parents = new Int32Array(members.length).fill(-1);
  const outermost = Int32Array.from(multiplicities.keys());
  for (let family = multiplicities.length; family < members.length; family++) {
    for (const output of members[family]!) {
      parents[outermost[output]!] = family;
      outermost[output] = family;
    }
  }

  const [starts, blocks]: [number[], number[]] = [[0], []];
  const present = new Int32Array(members.length);
  for (const outputs of outputsByRow) {
    const touched: number[] = [];
    for (const output of outputs)
      for (let block = output; block >= 0; block = parents[block]!)
        if (present[block]!++ === 0) touched.push(block);
    const isWhole = (block: number): boolean => block >= 0 && present[block] === members[block]!.length;
    starts.push(blocks.push(...touched.filter((block) => isWhole(block) && !isWhole(parents[block]!))));
    for (const block of touched) present[block] = 0;
  }
  return {
    sizes: Float64Array.from(members, (outputs) =>
      outputs.reduce((sum, each) => sum + multiplicities[each]!, 0),
    ),
    parents,
    starts: Int32Array.from(starts),
    blocks: Int32Array.from(blocks),
  };
}

/** How many positives each industry has among some documents. */
export class LabelCounts {
  /**
   * For each block: `whole` is the weight that was added to the block as a whole, and `within` is the number of
   * positives that were added to it or to blocks inside it.
   */
  private readonly whole: Float64Array;
  private readonly within: Float64Array;
  /** The blocks whose counts are not zero, so that `clear` need not visit the others. */
  private readonly touched: Int32Array;
  private touchedCount = 0;
  /** The sum of the industries' positive counts, and the sum of the squares of those counts. */
  sum = 0;
  squares = 0;

  constructor(private readonly labels: LabelBlocks) {
    this.whole = new Float64Array(labels.sizes.length);
    this.within = new Float64Array(labels.sizes.length);
    this.touched = new Int32Array(labels.sizes.length + 1);
  }

  clear(): void {
    const { whole, within, touched } = this;
    for (let at = 0; at < this.touchedCount; at++) whole[touched[at]!] = within[touched[at]!] = 0;
    this.touchedCount = this.sum = this.squares = 0;
  }

  /** The sum of the counts of a row's industries. */
  sharedWith(row: number): number {
    const { whole, within } = this;
    const { sizes, parents, starts, blocks } = this.labels;
    let shared = 0;
    for (let at = starts[row]!, end = starts[row + 1]!; at < end; at++) {
      const block = blocks[at]!;
      let around = 0;
      for (let family = parents[block]!; family >= 0; family = parents[family]!) around += whole[family]!;
      shared += within[block]! + sizes[block]! * around;
    }
    return shared;
  }

  add(row: number, weight: number): void {
    const { whole, within, touched } = this;
    const { sizes, parents, starts, blocks } = this.labels;
    let { touchedCount, sum, squares } = this;
    for (let at = starts[row]!, end = starts[row + 1]!; at < end; at++) {
      const block = blocks[at]!;
      const added = weight * sizes[block]!;
      const before = within[block]!;
      let around = 0;
      for (let each = block; ; around += whole[each]!) {
        // The block is always written, but the count advances only if it is new. A branch would be mispredicted.
        touched[touchedCount] = each;
        touchedCount += Number(within[each] === 0);
        within[each]! += added;
        if ((each = parents[each]!) < 0) break;
      }
      whole[block]! += weight;
      sum += added;
      squares += 2 * (weight * before + added * around) + weight * added;
    }
    this.touchedCount = touchedCount;
    this.sum = sum;
    this.squares = squares;
  }
}
