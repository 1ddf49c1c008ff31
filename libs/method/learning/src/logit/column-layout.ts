// The records that the kernels in `assembly/columns.ts` share with `WorkingSet`.
// AssemblyScript compiles this file too, so it may hold only integer constants.

/** Memory begins with 64-bit floats in which the kernels leave their results. These are their indexes. */
export const SUM = 0;
export const SQUARES = 1;
export const KEPT_SQUARES = 2;
export const COUPLING = 3;
export const SCALARS = 4;
/** The address of the vector `fitted`. The hottest loops read it, and a constant address saves them an addition. */
export const FITTED = 64;

/** The offset in a document's record of the loss's slope, a 64-bit float. */
export const SLOPE = 0;
/** The offset of the square root of the loss's curvature, a 32-bit float. */
export const ROOT = 8;
/** The offset of the document's "position": its byte offset in `fitted` and `roots`, or 0 if it is thinned out. */
export const POSITION = 12;
export const DOCUMENT_BYTES = 16;

/** An entry of a thinned column is a position and a 32-bit float. */
export const ENTRY_BYTES = 8;
/** Columns are padded with zeros to whole blocks. */
export const BLOCK_ENTRIES = 4;
export const BLOCK_BYTES = BLOCK_ENTRIES * ENTRY_BYTES;
