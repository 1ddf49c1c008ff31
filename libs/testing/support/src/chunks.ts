import { createHash } from 'node:crypto';
import fc from 'fast-check';

/** Property tests are seeded, so a failure repeats. */
export function seeded(numRuns: number): { seed: number; numRuns: number } {
  return { seed: 1970, numRuns };
}

/** Sizes that are used in turn to cut input: single bytes, which split every character, up to whole buffers. */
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

/** Numbers from 0 up to 1 that are the same for the same seed. */
export function seededRandom(seed: number): () => number {
  let drawn = 0;
  return () => createHash('sha256').update(`${seed} ${drawn++}`).digest().readUInt32BE() / 2 ** 32;
}
