const SLOT = 3;
const FIRST_BITS = 10;

/**
 * Numbers distinct pairs of non-negative integers in order of arrival. It lives in typed arrays because a
 * training set has tens of millions of distinct bigrams, and a `Map` stops at 2^24 entries.
 */
export class PairIndex {
  size = 0;
  /** Open addressing. A slot holds its pair beside the pair's number + 1, so that a look-up reads one place in memory. */
  private slots = new Int32Array(SLOT * 2 ** FIRST_BITS);
  private shift = 32 - FIRST_BITS;
  /** Each pair's slot. */
  private places = new Int32Array(2 ** (FIRST_BITS - 1));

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

  /** The pair's number, or -1 if it was never added. */
  find(first: number, second: number): number {
    return this.slots[this.slotOf(first, second) + 2]! - 1;
  }

  pairAt(index: number): [number, number] {
    const slot = this.places[index]!;
    return [this.slots[slot]!, this.slots[slot + 1]!];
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
    this.shift--;
    this.size = 0;
    for (const slot of places) this.add(slots[slot]!, slots[slot + 1]!);
  }
}

function hashOf(first: number, second: number): number {
  return Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
}
