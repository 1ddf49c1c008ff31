/** Allocates a buffer, which may be uninitialised. */
export type Allocate = (size: number) => Buffer;

export const allocateFresh: Allocate = (size) => Buffer.allocUnsafe(size);

/** A bump allocator: it hands out consecutive slices of `buffer`, and new memory when too little is left. */
export function allocatorIn(buffer: Buffer): Allocate {
  let used = 0;
  return (size) =>
    used + size > buffer.length ? allocateFresh(size) : buffer.subarray(used, (used += size));
}
