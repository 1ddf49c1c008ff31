const SLOT_FIELDS = 3;
const INITIAL_BITS = 10;

/**
 * Numbers distinct pairs of non-negative integers in order of arrival. It lives in typed arrays because a
 * training set has tens of millions of distinct bigrams, and a `Map` stops at 2^24 entries.
 */
export class PairIndex {
  size = 0;
  /**
   * A hash table with open addressing. A slot holds a pair and its number + 1, so a look-up reads one place in
   * memory.
   */
  private slots = new Int32Array(SLOT_FIELDS * 2 ** INITIAL_BITS);
  private shift = 32 - INITIAL_BITS;
  /** The offset of each pair's slot, indexed by the pair's number. */
  private slotsByNumber = new Int32Array(2 ** (INITIAL_BITS - 1));

  /** Returns the pair's number, and first gives it the next number if it is new. */
  add(first: number, second: number): number {
    const { slots } = this;
    const slot = this.slotOf(first, second);
    if (slots[slot + 2] !== 0) return slots[slot + 2]! - 1;
    this.slotsByNumber[this.size] = slot;
    slots[slot] = first;
    slots[slot + 1] = second;
    slots[slot + 2] = ++this.size;
    if (this.size === this.slotsByNumber.length) this.grow();
    return this.size - 1;
  }

  /** Returns the pair's number, or -1 if it was never added. */
  find(first: number, second: number): number {
    return this.slots[this.slotOf(first, second) + 2]! - 1;
  }

  pairAt(index: number): [number, number] {
    const slot = this.slotsByNumber[index]!;
    return [this.slots[slot]!, this.slots[slot + 1]!];
  }

  private slotOf(first: number, second: number): number {
    const { slots } = this;
    let slot = Math.imul(hashOf(first, second) >>> this.shift, SLOT_FIELDS);
    while (((slots[slot]! ^ first) | (slots[slot + 1]! ^ second)) !== 0 && slots[slot + 2] !== 0)
      slot = slot + SLOT_FIELDS === slots.length ? 0 : slot + SLOT_FIELDS;
    return slot;
  }

  private grow(): void {
    const { slots, slotsByNumber } = this;
    this.slots = new Int32Array(2 * slots.length);
    this.slotsByNumber = new Int32Array(2 * slotsByNumber.length);
    this.shift--;
    this.size = 0;
    for (const slot of slotsByNumber) this.add(slots[slot]!, slots[slot + 1]!);
  }
}

function hashOf(first: number, second: number): number {
  return Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
}
