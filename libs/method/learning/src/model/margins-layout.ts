// The memory layout that the kernel in `assembly/margins.ts` shares with `Margins`.
// AssemblyScript compiles this file too, so it may hold only integer constants.

/** A batch is small enough that its features' weights stay in the CPU's cache from one loop to the next. */
export const MAX_BATCH_FEATURES = 512;
export const RUN_BYTES = 16;

/** The address of the numbers of the batch's features. */
export const FEATURES = 0;
/** The address of their values, as 32-bit floats. */
export const VALUES = FEATURES + 4 * MAX_BATCH_FEATURES;
/** The address of the kernel's scratch list. */
export const RUNS = VALUES + 4 * MAX_BATCH_FEATURES;
/** The address of each logit's margin, as a 64-bit float. The model's weights follow them. */
export const MARGINS = RUNS + RUN_BYTES * MAX_BATCH_FEATURES;
