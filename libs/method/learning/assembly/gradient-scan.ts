// The SIMD kernel that multiplies a sparse matrix by the slopes of 16 fits at once. `GradientScan` calls it.
import { LINE_BYTES, SLOPES, STARTS, SUMS } from '../src/logit/gradient-layout.js';

/**
 * Computes the gradient of every fit by each column of the batch, in single precision. `rows` and `values` are the
 * addresses of the batch's entries: their documents, and their 32-bit floats.
 *
 *     for each column, and each of the 16 fits:
 *       sums[column][fit] = the sum of value * slopes[row][fit] over the column's entries, in order
 *
 * - The cost of an entry is the random access to its document's slopes. Those of all 16 fits fill one cache line, so
 *   one cache miss serves them all.
 * - The vectors run across the fits and not along the column, so no fit's result depends on the others.
 */
export function sumColumns(columnCount: u32, rows: u32, values: u32): void {
  const firstEntry = load<u32>(STARTS);
  let entry: u32 = 0;
  for (let column: u32 = 0; column < columnCount; column++) {
    const end = (load<u32>(column << 2, STARTS + 4) - firstEntry) << 2;
    let sums0 = f32x4.splat(0);
    let sums1 = f32x4.splat(0);
    let sums2 = f32x4.splat(0);
    let sums3 = f32x4.splat(0);
    for (; entry < end; entry += 4) {
      const line = load<u32>(rows + entry) * LINE_BYTES;
      const value = v128.load32_splat(values + entry);
      sums0 = f32x4.add(sums0, f32x4.mul(value, v128.load(line, SLOPES)));
      sums1 = f32x4.add(sums1, f32x4.mul(value, v128.load(line, SLOPES + 16)));
      sums2 = f32x4.add(sums2, f32x4.mul(value, v128.load(line, SLOPES + 32)));
      sums3 = f32x4.add(sums3, f32x4.mul(value, v128.load(line, SLOPES + 48)));
    }
    const out = column * LINE_BYTES;
    v128.store(out, sums0, SUMS);
    v128.store(out, sums1, SUMS + 16);
    v128.store(out, sums2, SUMS + 32);
    v128.store(out, sums3, SUMS + 48);
  }
}
