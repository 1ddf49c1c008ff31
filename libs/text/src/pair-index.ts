/**
 * Numbers distinct pairs of non-negative integers in order of arrival. It lives in typed arrays because a
 * training set has tens of millions of distinct bigrams, and a `Map` stops at 2^24 entries.
 */
export class PairIndex {
  size = 0;
  /** Open addressing; each slot holds a pair's number + 1. */
  private slots = new Int32Array(1 << 10);
  private pairs = new Int32Array(1 << 10);

  /** The pair's number, or -1. */
  find(first: number, second: number): number {
    return this.slots[this.slotOf(first, second)]! - 1;
  }

  /** The pair's number, which is new if the pair is. */
  add(first: number, second: number): number {
    const slot = this.slotOf(first, second);
    if (this.slots[slot] !== 0) return this.slots[slot]! - 1;
    this.pairs[2 * this.size] = first;
    this.pairs[2 * this.size + 1] = second;
    this.slots[slot] = ++this.size;
    if (this.size * 2 === this.slots.length) this.grow();
    return this.size - 1;
  }

  pairAt(index: number): [number, number] {
    return [this.pairs[2 * index]!, this.pairs[2 * index + 1]!];
  }

  private slotOf(first: number, second: number): number {
    const { slots, pairs } = this;
    const mask = slots.length - 1;
    const hash = Math.imul(Math.imul(first, 0x9e3779b1) ^ second, 0x85ebca6b);
    for (let slot = (hash ^ (hash >>> 16)) & mask; ; slot = (slot + 1) & mask) {
      const index = slots[slot]! - 1;
      if (index < 0 || (pairs[2 * index] === first && pairs[2 * index + 1] === second)) return slot;
    }
  }

  private grow(): void {
    const pairs = new Int32Array(this.pairs.length * 2);
    pairs.set(this.pairs);
    this.pairs = pairs;
    this.slots = new Int32Array(pairs.length);
    for (let index = 0; index < this.size; index++) {
      this.slots[this.slotOf(pairs[2 * index]!, pairs[2 * index + 1]!)] = index + 1;
    }
  }
}
