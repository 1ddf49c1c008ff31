/** A small seeded generator (a Weyl sequence through MurmurHash3's finaliser): the same on every machine. */
export class Random {
  private state = 0;

  /** Different lists of seeds give unrelated streams. */
  constructor(...seeds: number[]) {
    for (const seed of seeds) this.state = mix((this.state ^ seed) + 0x9e3779b9);
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return Math.floor(((mix(this.state) >>> 0) / 2 ** 32) * bound);
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    this.shuffle(result);
    return result;
  }

  shuffle(items: { readonly length: number; [at: number]: unknown }): void {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[other];
      items[other] = items[last];
      items[last] = item;
    }
  }
}

function mix(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
