// The loops over one feature's sparse column, which are nearly all the work of fitting a logit. `WorkingSet` calls them.
//
// A "whole" column is an array of document rows followed by an array of 32-bit float values, each `arrayBytes` long.
// A "thinned" column has only the documents where the loss still has much curvature. Each of its entries is the
// document's position and the value times the square root of the curvature.
//
// Every loop is unrolled over a block of four entries, and columns are padded so that no remainder loop is needed.
// A block is read completely before any of it is written, because a CPU may make each load wait until it knows the
// address of every earlier store. The rows of a column are distinct, so this order changes no result.
//
// The addresses of `documents`, `roots` and `shifts` are parameters and not imported constants, which V8 would reload
// in every iteration.
//
// Floating-point addition is not associative: a change to the order of a sum changes the bytes of trained models.
import {
  BLOCK_BYTES,
  BLOCK_ENTRIES,
  COUPLING,
  DOCUMENT_BYTES,
  ENTRY_BYTES,
  FITTED,
  KEPT_SQUARES,
  POSITION,
  ROOT,
  SLOPE,
  SQUARES,
  SUM,
} from '../src/logit/column-layout.js';

/**
 * Computes a whole column's gradient and curvature, and writes the thinned column at `thinned`. Returns its padded end.
 *
 *     for each (row, value):
 *       SUM += value * slope[row]
 *       weighted = value * root[row]
 *       SQUARES += weighted * weighted
 *       if position[row] != 0:  append (position[row], weighted)
 *
 * - A document's slope, root and position share one record, so they cost one cache miss.
 * - A block's four products are added in pairs, so only one addition per block waits for the running sum.
 */
export function thin(column: u32, arrayBytes: u32, thinned: u32, documents: u32): u32 {
  let out = thinned;
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let rows = column, end = column + arrayBytes; rows < end; rows += 4 * BLOCK_ENTRIES) {
    const values = rows + arrayBytes;
    const document0 = documents + load<u32>(rows, 0) * DOCUMENT_BYTES;
    const document1 = documents + load<u32>(rows, 4) * DOCUMENT_BYTES;
    const document2 = documents + load<u32>(rows, 8) * DOCUMENT_BYTES;
    const document3 = documents + load<u32>(rows, 12) * DOCUMENT_BYTES;
    const value0: f64 = load<f32>(values, 0);
    const value1: f64 = load<f32>(values, 4);
    const value2: f64 = load<f32>(values, 8);
    const value3: f64 = load<f32>(values, 12);
    sum += addInPairs(
      value0 * load<f64>(document0, SLOPE),
      value1 * load<f64>(document1, SLOPE),
      value2 * load<f64>(document2, SLOPE),
      value3 * load<f64>(document3, SLOPE),
    );
    const weighted0 = value0 * load<f32>(document0, ROOT);
    const weighted1 = value1 * load<f32>(document1, ROOT);
    const weighted2 = value2 * load<f32>(document2, ROOT);
    const weighted3 = value3 * load<f32>(document3, ROOT);
    const position0 = load<u32>(document0, POSITION);
    const position1 = load<u32>(document1, POSITION);
    const position2 = load<u32>(document2, POSITION);
    const position3 = load<u32>(document3, POSITION);
    squares += sumOfSquares(weighted0, weighted1, weighted2, weighted3);
    out = appendIfKept(out, position0, weighted0);
    out = appendIfKept(out, position1, weighted1);
    out = appendIfKept(out, position2, weighted2);
    out = appendIfKept(out, position3, weighted3);
  }
  v128.store(out, i32x4.splat(0));
  v128.store(out, i32x4.splat(0), 16);
  store<f64>(8 * SUM, sum);
  store<f64>(8 * SQUARES, squares);
  return (out + BLOCK_BYTES - 1) & -BLOCK_BYTES;
}

/**
 * Computes the second derivatives of a thinned column: with itself, and with the intercept.
 *
 *     for each (position, value):
 *       KEPT_SQUARES += value * value
 *       COUPLING += value * roots[position]
 *
 * - The products are added in pairs, as in `thin`.
 */
export function secondDerivatives(start: u32, end: u32, roots: u32): void {
  let squares: f64 = 0;
  let coupling: f64 = 0;
  for (let block = start; block < end; block += BLOCK_BYTES) {
    const value0: f64 = load<f32>(block, 4);
    const value1: f64 = load<f32>(block, 12);
    const value2: f64 = load<f32>(block, 20);
    const value3: f64 = load<f32>(block, 28);
    squares += sumOfSquares(value0, value1, value2, value3);
    coupling += addInPairs(
      value0 * load<f64>(roots + load<u32>(block, 0)),
      value1 * load<f64>(roots + load<u32>(block, 8)),
      value2 * load<f64>(roots + load<u32>(block, 16)),
      value3 * load<f64>(roots + load<u32>(block, 24)),
    );
  }
  store<f64>(8 * KEPT_SQUARES, squares);
  store<f64>(8 * COUPLING, coupling);
}

/**
 * Returns the dot product of a thinned column and `fitted`.
 *
 *     for each (position, value):  sum += value * fitted[position]
 *
 * - There are four running sums, so that no addition waits for the one before it.
 */
export function dot(start: u32, end: u32): f64 {
  let sum0: f64 = 0;
  let sum1: f64 = 0;
  let sum2: f64 = 0;
  let sum3: f64 = 0;
  for (let block = start; block < end; block += BLOCK_BYTES) {
    sum0 += f64(load<f32>(block, 4)) * load<f64>(load<u32>(block, 0), FITTED);
    sum1 += f64(load<f32>(block, 12)) * load<f64>(load<u32>(block, 8), FITTED);
    sum2 += f64(load<f32>(block, 20)) * load<f64>(load<u32>(block, 16), FITTED);
    sum3 += f64(load<f32>(block, 28)) * load<f64>(load<u32>(block, 24), FITTED);
  }
  return addInPairs(sum0, sum1, sum2, sum3);
}

/**
 * Adds a multiple of a thinned column to `fitted`.
 *
 *     for each (position, value):  fitted[position] += scale * value
 */
export function addToFitted(start: u32, end: u32, scale: f64): void {
  for (let block = start; block < end; block += BLOCK_BYTES) {
    const position0 = load<u32>(block, 0);
    const position1 = load<u32>(block, 8);
    const position2 = load<u32>(block, 16);
    const position3 = load<u32>(block, 24);
    const sum0 = load<f64>(position0, FITTED) + scale * load<f32>(block, 4);
    const sum1 = load<f64>(position1, FITTED) + scale * load<f32>(block, 12);
    const sum2 = load<f64>(position2, FITTED) + scale * load<f32>(block, 20);
    const sum3 = load<f64>(position3, FITTED) + scale * load<f32>(block, 28);
    store<f64>(position0, sum0, FITTED);
    store<f64>(position1, sum1, FITTED);
    store<f64>(position2, sum2, FITTED);
    store<f64>(position3, sum3, FITTED);
  }
}

/**
 * Adds a multiple of a whole column to `shifts`.
 *
 *     for each (row, value):  shifts[row] += scale * value
 */
export function addToShifts(column: u32, arrayBytes: u32, scale: f64, shifts: u32): void {
  for (let rows = column, end = column + arrayBytes; rows < end; rows += 4 * BLOCK_ENTRIES) {
    const values = rows + arrayBytes;
    const address0 = shifts + (load<u32>(rows, 0) << 3);
    const address1 = shifts + (load<u32>(rows, 4) << 3);
    const address2 = shifts + (load<u32>(rows, 8) << 3);
    const address3 = shifts + (load<u32>(rows, 12) << 3);
    const sum0 = load<f64>(address0) + scale * load<f32>(values, 0);
    const sum1 = load<f64>(address1) + scale * load<f32>(values, 4);
    const sum2 = load<f64>(address2) + scale * load<f32>(values, 8);
    const sum3 = load<f64>(address3) + scale * load<f32>(values, 12);
    store<f64>(address0, sum0);
    store<f64>(address1, sum1);
    store<f64>(address2, sum2);
    store<f64>(address3, sum3);
  }
}

/** Always writes the entry, but advances only if it is kept, because the CPU would often mispredict a branch. */
function appendIfKept(out: u32, position: u32, value: f64): u32 {
  store<u32>(out, position);
  store<f32>(out, f32(value), 4);
  return out + u32(position !== 0) * ENTRY_BYTES;
}

function sumOfSquares(a: f64, b: f64, c: f64, d: f64): f64 {
  return addInPairs(a * a, b * b, c * c, d * d);
}

function addInPairs(a: f64, b: f64, c: f64, d: f64): f64 {
  return a + b + (c + d);
}
