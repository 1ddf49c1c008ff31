/** Gives memory that need not be clear. */
export type Allocate = (size: number) => Buffer;

export const allocateFresh: Allocate = (size) => Buffer.allocUnsafe(size);

/** Gives `room` away piece by piece, and fresh memory where too little is left. */
export function allocatorIn(room: Buffer): Allocate {
  let used = 0;
  return (size) => (used + size > room.length ? allocateFresh(size) : room.subarray(used, (used += size)));
}
