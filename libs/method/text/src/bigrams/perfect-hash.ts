import { DROPPED_BITS } from './vocabulary-layout.js';

// This is "hash and displace" (Belazzougui, Botelho and Dietzfelbinger, 2009). A key's hash chooses a bucket, and the
// bucket's seed sends the key's fingerprint, a second hash, to a slot that no other key has. So a look-up needs no
// branch, and few slots are empty. The look-up itself is `slotOf` in `assembly/vocabulary.ts`.

const LOAD_FACTOR = 0.8;
const MAX_MEAN_BUCKET_SIZE = 4;
const MAX_SEEDS_TRIED = 1 << 16;
const SEED_FACTOR = 0x9e3779b1 | 0;

export interface PerfectHash {
  /** Each bucket's seed, indexed by the top bits of a hash. */
  readonly seeds: Int32Array;
  /** The number of slots. */
  readonly size: number;
}

/** Gives each key its own slot. Returns `null` if two keys of a bucket have the same fingerprint. */
export function perfectHash(
  hashes: Int32Array,
  fingerprints: Int32Array,
): (PerfectHash & { slots: Int32Array }) | null {
  const seeds = new Int32Array(2 ** Math.ceil(Math.log2(hashes.length / MAX_MEAN_BUCKET_SIZE + 2)));
  const size = Math.ceil(hashes.length / LOAD_FACTOR) + 1;
  const shift = indexShift(seeds);
  const keys = groupedBy(hashes, shift, seeds.length);
  const buckets = groupedBy(keys.sizes, 0, hashes.length + 1).members;
  const slots = new Int32Array(hashes.length);
  const isTaken = new Uint8Array(size);
  // The largest buckets are the hardest to place, so they go first, while most slots are free.
  for (let at = buckets.length - 1; at >= 0; at--) {
    const bucket = buckets[at]!;
    const start = keys.starts[bucket]!;
    const seed = place(keys.members, start, start + keys.sizes[bucket]!, fingerprints, slots, isTaken);
    if (seed === 0) return null;
    seeds[bucket] = seed;
  }
  return { seeds, size, slots };
}

/** Returns how far to shift a 32-bit hash right so that it indexes `table`, whose length is a power of two. */
export function indexShift(table: Int32Array): number {
  return Math.clz32(table.length) + 1;
}

/** Finds a seed that sends all of a bucket's members to free slots, and takes those slots. Returns the seed, or 0. */
function place(
  members: Int32Array,
  start: number,
  end: number,
  fingerprints: Int32Array,
  slots: Int32Array,
  isTaken: Uint8Array,
): number {
  const scale = isTaken.length / 2 ** (32 - DROPPED_BITS);
  for (
    let tried = 0, seed = SEED_FACTOR;
    tried < MAX_SEEDS_TRIED;
    tried++, seed = Math.imul(seed, SEED_FACTOR)
  ) {
    let at = start;
    for (; at < end; at++) {
      const slot = ((Math.imul(fingerprints[members[at]!]! | 1, seed) >>> DROPPED_BITS) * scale) | 0;
      if (isTaken[slot] === 1) break;
      isTaken[slot] = 1;
      slots[members[at]!] = slot;
    }
    if (at === end) return seed;
    while (at-- > start) isTaken[slots[members[at]!]!] = 0;
  }
  return 0;
}

/** Sorts the indexes of `numbers` by `number >>> shift`, with a counting sort. */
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
