import { type Code, i32, i64 } from '@regdata/wasm';

// Hash and displace (Belazzougui, Botelho and Dietzfelbinger, 2009). A key's hash chooses a bucket, and the bucket's seed
// sends the key's mark to a slot that no other key has. A look-up so needs no branch, and the table has little room.

const LOAD = 0.8;
const MAX_PER_BUCKET = 4;
/** Of a mixed mark, so that its product with any size is exact in a double. */
const DROPPED_BITS = 5;
const SEEDS = 1 << 16;
const SEED_FACTOR = 0x9e3779b1 | 0;

export interface PerfectHash {
  /** By the top bits of a hash. */
  readonly seeds: Int32Array;
  readonly size: number;
}

/** Gives `null` if two keys of a bucket have the same mark. */
export function perfectHash(
  hashes: Int32Array,
  marks: Int32Array,
): (PerfectHash & { slots: Int32Array }) | null {
  const seeds = new Int32Array(2 ** Math.ceil(Math.log2(hashes.length / MAX_PER_BUCKET + 2)));
  const size = Math.ceil(hashes.length / LOAD) + 1;
  const shift = Math.clz32(seeds.length) + 1;
  const keys = groupedBy(hashes, shift, seeds.length);
  const buckets = groupedBy(keys.sizes, 0, hashes.length + 1).members;
  const slots = new Int32Array(hashes.length);
  const isTaken = new Uint8Array(size);
  // The largest first, while there is room.
  for (let at = buckets.length - 1; at >= 0; at--) {
    const bucket = buckets[at]!;
    const start = keys.starts[bucket]!;
    const seed = place(keys.members, start, start + keys.sizes[bucket]!, marks, slots, isTaken);
    if (seed === 0) return null;
    seeds[bucket] = seed;
  }
  return { seeds, size, slots };
}

/** The code that finds a key's slot, given where the seeds lie. */
export function slotCode({ seeds, size }: PerfectHash, seedsAt: number, hash: Code, mark: Code): Code {
  const seed = i32.load(seedsAt, i32.shl(i32.shr(hash, Math.clz32(seeds.length) + 1), 2));
  const mixed = i32.mul(i32.or(mark, 1), seed);
  return i64.topBits(
    i64.mul(i64.extend(i32.shr(mixed, DROPPED_BITS)), i64.of(BigInt(size) << BigInt(DROPPED_BITS))),
    32,
  );
}

/** Returns the seed that gives a bucket's members slots that are free, or 0. */
function place(
  members: Int32Array,
  start: number,
  end: number,
  marks: Int32Array,
  slots: Int32Array,
  isTaken: Uint8Array,
): number {
  const scale = isTaken.length / 2 ** (32 - DROPPED_BITS);
  for (let tried = 0, seed = SEED_FACTOR; tried < SEEDS; tried++, seed = Math.imul(seed, SEED_FACTOR)) {
    let at = start;
    for (; at < end; at++) {
      const slot = ((Math.imul(marks[members[at]!]! | 1, seed) >>> DROPPED_BITS) * scale) | 0;
      if (isTaken[slot] === 1) break;
      isTaken[slot] = 1;
      slots[members[at]!] = slot;
    }
    if (at === end) return seed;
    while (at-- > start) isTaken[slots[members[at]!]!] = 0;
  }
  return 0;
}

/** The places of the numbers, in order of their top bits. */
function groupedBy(
  numbers: Int32Array,
  shift: number,
  groups: number,
): Record<'members' | 'starts' | 'sizes', Int32Array> {
  const [members, starts, sizes] = [
    new Int32Array(numbers.length),
    new Int32Array(groups),
    new Int32Array(groups),
  ];
  for (let at = 0; at < numbers.length; at++) sizes[numbers[at]! >>> shift]!++;
  for (let group = 0, end = 0; group < groups; group++) starts[group] = end += sizes[group]!;
  for (let at = 0; at < numbers.length; at++) members[--starts[numbers[at]! >>> shift]!] = at;
  return { members, starts, sizes };
}
