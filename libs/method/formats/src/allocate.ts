/** Gives memory that need not be clear. */
export type Allocate = (size: number) => Buffer;

export const allocateFresh: Allocate = (size) => Buffer.allocUnsafe(size);

/** Gives `buffer` away piece by piece, and fresh memory where too little is left. */
export function allocatorIn(buffer: Buffer): Allocate {
  let used = 0;
  return (size) =>
    used + size > buffer.length ? allocateFresh(size) : buffer.subarray(used, (used += size));
}
