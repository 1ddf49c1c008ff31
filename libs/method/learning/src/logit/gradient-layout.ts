// The memory layout that the kernel in `assembly/gradient-scan.ts` shares with `GradientScan`.
// AssemblyScript compiles this file too, so it may hold only integer constants.

/** This many fits share one pass over the matrix, each in its own SIMD lane. */
export const LANES = 16;
/** A 32-bit float for each lane fills one CPU cache line. */
export const LINE_BYTES = 4 * LANES;
export const MAX_BATCH_FEATURES = 256;

/** The address of the results: a line for each column of the batch. */
export const SUMS = 0;
/** The address of the index in the matrix of each column's first entry, followed by the end of the last column. */
export const STARTS = SUMS + LINE_BYTES * MAX_BATCH_FEATURES;
/** The address of a line of slopes for each document. The batch's rows and values follow them. */
export const SLOPES = STARTS + 4 * MAX_BATCH_FEATURES + LINE_BYTES;
