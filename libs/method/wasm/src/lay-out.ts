const CACHE_LINE_BYTES = 64;

/**
 * Places regions of the given sizes in bytes one after another from `start` on, and returns the address of each. Every
 * region is aligned to a CPU cache line.
 */
export function layOut<Region extends string>(
  start: number,
  sizes: Readonly<Record<Region, number>>,
): Record<Region, number> {
  const addresses: Record<Region, number> = { ...sizes };
  let end = start;
  for (const [region, size] of Object.entries<number>(sizes)) {
    const address = Math.ceil(end / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    addresses[region as Region] = address;
    end = address + size;
  }
  return addresses;
}
