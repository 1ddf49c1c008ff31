const SLOT = 3;
/** Eight slots share 32 bits of the filter. */
const FILTER_SHIFT = 3;

/**
 * Numbers distinct pairs of non-negative integers in order of arrival. It lives in typed arrays because a
 * training set has tens of millions of distinct bigrams, and a `Map` stops at 2^24 entries.
 */
export class PairIndex {
  size = 0;
  /** Open addressing. A slot holds its pair beside the pair's number + 1, so that a look-up reads one place in memory. */
  private slots: Int32Array;
  private shift: number;
  /** Each pair's slot. */
  private places: Int32Array;
  /** Two bits for each pair. Most pairs of a text are unknown, and this is small enough to stay in the cache. */
  private filter: Int32Array;
  private likely = new Int32Array(0);

  constructor(expected = 0) {
    const bits = Math.max(10, Math.ceil(Math.log2(2 * expected + 2)));
    this.slots = new Int32Array(SLOT * 2 ** bits);
    this.places = new Int32Array(2 ** (bits - 1));
    this.shift = 32 - bits;
    this.filter = new Int32Array(2 ** (bits - FILTER_SHIFT));
  }

  /** The numbers of the known pairs of neighbours in `first` and `rest`, in no order and in place of `rest`. */
  findAlong(first: number, rest: Int32Array): Int32Array {
    if (this.likely.length < 2 * rest.length) this.likely = new Int32Array(2 * rest.length);
    const { slots, likely, shift } = this;
    const end = this.sift(first, rest);
    let known = 0;
    let displaced = 0;
    // With no branch, so that the processor waits for many slots from memory at once.
    for (let at = 0; at < end; at += 2) {
      const left = likely[at]!;
      const right = likely[at + 1]!;
      const slot = Math.imul(hashOf(left, right) >>> shift, SLOT);
      const number = (slots[slot + 2]! - 1) | 0;
      const isTaken = ~number >>> 31;
      const differs = (0 - ((slots[slot]! ^ left) | (slots[slot + 1]! ^ right))) >>> 31;
      rest[known] = number;
      known = (known + (isTaken & (differs ^ 1))) | 0;
      likely[displaced] = left;
      likely[displaced + 1] = right;
      displaced = (displaced + ((isTaken & differs) << 1)) | 0;
    }
    for (let at = 0; at < displaced; at += 2) {
      const number = slots[this.slotOf(likely[at]!, likely[at + 1]!) + 2]! - 1;
      if (number >= 0) rest[known++] = number;
    }
    return rest.subarray(0, known);
  }

  /** The same, but that it numbers the pairs which are new. */
  addAlong(first: number, rest: Int32Array): Int32Array {
    for (let at = 0, previous = first; at < rest.length; at++) {
      const second = rest[at]!;
      rest[at] = this.add(previous, second);
      previous = second;
    }
    return rest;
  }

  /** The pair's number, which is new if the pair is. */
  add(first: number, second: number): number {
    const { slots } = this;
    const slot = this.slotOf(first, second);
    if (slots[slot + 2] !== 0) return slots[slot + 2]! - 1;
    const hash = hashOf(first, second);
    this.filter[hash >>> (this.shift + FILTER_SHIFT)]! |= (1 << hash) | (1 << (hash >> 5));
    this.places[this.size] = slot;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = ++this.size;
    if (this.size === this.places.length) this.grow();
    return this.size - 1;
  }

  pairAt(index: number): [number, number] {
    const slot = this.places[index]!;
    return [this.slots[slot]!, this.slots[slot + 1]!];
  }

  /** Lists the pairs that pass the filter, and returns where the list ends. */
  private sift(first: number, rest: Int32Array): number {
    const { filter, likely } = this;
    const shift = this.shift + FILTER_SHIFT;
    let end = 0;
    for (let at = 0, previous = first; at < rest.length; at++) {
      const second = rest[at]!;
      const hash = hashOf(previous, second);
      const bits = filter[hash >>> shift]!;
      likely[end] = previous;
      likely[end + 1] = second;
      end = (end + (((bits >> hash) & (bits >> (hash >> 5)) & 1) << 1)) | 0;
      previous = second;
    }
    return end;
  }

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    let slot = Math.imul(hashOf(first, second) >>> this.shift, SLOT);
    while (((slots[slot]! ^ first) | (slots[slot + 1]! ^ second)) !== 0 && slots[slot + 2] !== 0)
      slot = slot + SLOT === slots.length ? 0 : slot + SLOT;
    return slot;
  }

  private grow(): void {
    const { slots, places } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.places = new Int32Array(2 * places.length);
    this.filter = new Int32Array(2 * this.filter.length);
    this.shift--;
    this.size = 0;
    for (const slot of places) this.add(slots[slot]!, slots[slot + 1]!);
  }
}

function hashOf(first: number, second: number): number {
  const mixed = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
  return mixed ^ (mixed >>> 22);
}
