const SLOT = 3;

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
  /** Pairs whose own slot another has. */
  private displaced = new Int32Array(0);

  constructor(expected = 0) {
    const bits = Math.max(10, Math.ceil(Math.log2(2 * expected + 2)));
    this.slots = new Int32Array(SLOT * 2 ** bits);
    this.places = new Int32Array(2 ** (bits - 1));
    this.shift = 32 - bits;
  }

  /**
   * The numbers of the known pairs of neighbours in `first` and `rest`, in no order and in place of `rest`. The
   * first pass has no branch, so that the processor waits for many slots from memory at once.
   */
  findAlong(first: number, rest: Int32Array): Int32Array {
    if (this.displaced.length < 2 * rest.length) this.displaced = new Int32Array(2 * rest.length);
    const { slots, displaced, shift } = this;
    let known = 0;
    let waiting = 0;
    for (let at = 0, previous = first; at < rest.length; at++) {
      const second = rest[at]!;
      const slot = homeOf(previous, second, shift);
      const number = (slots[slot + 2]! - 1) | 0;
      const isTaken = ~number >>> 31;
      const differs = (0 - ((slots[slot]! ^ previous) | (slots[slot + 1]! ^ second))) >>> 31;
      rest[known] = number;
      known = (known + (isTaken & (differs ^ 1))) | 0;
      displaced[waiting] = previous;
      displaced[waiting + 1] = second;
      waiting = (waiting + ((isTaken & differs) << 1)) | 0;
      previous = second;
    }
    for (let at = 0; at < waiting; at += 2) {
      const number = slots[this.slotOf(displaced[at]!, displaced[at + 1]!) + 2]! - 1;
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

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    let slot = homeOf(first, second, this.shift);
    while (((slots[slot]! ^ first) | (slots[slot + 1]! ^ second)) !== 0 && slots[slot + 2] !== 0)
      slot = slot + SLOT === slots.length ? 0 : slot + SLOT;
    return slot;
  }

  private grow(): void {
    const { slots, places } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.places = new Int32Array(2 * places.length);
    this.shift--;
    this.size = 0;
    for (const slot of places) this.add(slots[slot]!, slots[slot + 1]!);
  }
}

function homeOf(first: number, second: number, shift: number): number {
  return Math.imul(Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b) >>> shift, SLOT);
}
