import { createHash } from 'node:crypto';
import fc from 'fast-check';

/** Property tests are seeded, so a failure repeats. */
export function seeded(numRuns: number): { seed: number; numRuns: number } {
  return { seed: 1970, numRuns };
}

/**
 * Generates chunk sizes for {@link inChunks}, from single bytes, which split multi-byte characters, up to `largest`.
 */
export function chunkSizes(largest = 64): fc.Arbitrary<number[]> {
  return fc.array(fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: largest })), {
    minLength: 1,
    maxLength: 8,
  });
}

export function* inChunks(
  content: string | Uint8Array,
  sizes: readonly number[] = [Infinity],
): Generator<Uint8Array> {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  for (let at = 0, turn = 0; at < bytes.length; turn++)
    yield bytes.subarray(at, (at += sizes[turn % sizes.length]!));
}

export async function collect<Item>(items: AsyncIterable<Item>): Promise<Item[]> {
  const all: Item[] = [];
  for await (const item of items) all.push(item);
  return all;
}

/** Returns a generator of random numbers in [0, 1). The same seed gives the same sequence. */
export function seededRandom(seed: number): () => number {
  let drawn = 0;
  return () => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
}
