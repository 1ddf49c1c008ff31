import {
  type Code,
  F64,
  I32,
  type Kernel,
  type Local,
  f64,
  i32,
  increase,
  kernel,
  loopWhile,
  set,
  v128,
} from '@regdata/wasm';

// The loops over one feature's entries, which are nearly all of a fit's work.
//
// A whole column is its rows and then its values, and a kernel takes its place and the bytes of either half.
// A thinned column has only the documents that still bend the loss. Its entries are pairs of a place in `fitted` and the
// value times the root of the document's curvature. A kernel takes their start and their end.
//
// Columns are padded with zeros to a multiple of four entries. Each turn of a loop reads four before it writes any, since
// a processor may make every read wait until it knows the address of each earlier write.

export type Layout = Record<'numbers' | 'documents' | 'roots' | 'fitted' | 'shifts' | 'columns', number>;

/** What kernels take and give beside two integers: 64-bit floats at `numbers`, and last an integer. */
export const [SCALE, SUM, SQUARES, KEPT_SQUARES, COUPLING, OUT, NUMBERS] = [0, 1, 2, 3, 4, 5, 6];
/** The record of a document at `documents`. Its place in `fitted` is 0 if it is thinned out. */
export const [SLOPE, ROOT, PLACE, DOCUMENT_BYTES] = [0, 8, 12, 16];
export const BLOCK_ENTRIES = 4;
export const ENTRY_BYTES = 8;
export const BLOCK_BYTES = BLOCK_ENTRIES * ENTRY_BYTES;

const BLOCK = { p0: I32, p1: I32, p2: I32, p3: I32, v0: F64, v1: F64, v2: F64, v3: F64 };
const { below } = i32;

/** The same code for each entry of a block, which has an integer and a float of its own. */
function eachOf(
  { p0, p1, p2, p3, v0, v1, v2, v3 }: Record<keyof typeof BLOCK, Local>,
  code: (place: Local, value: Local, entry: number) => Code,
): Code {
  return [code(p0, v0, 0), code(p1, v1, 1), code(p2, v2, 2), code(p3, v3, 3)];
}

function addProduct(sum: Local, first: Code, second: Code): Code {
  return set(sum, f64.add(sum, f64.mul(first, second)));
}

function sumOfProducts(
  { v0, v1, v2, v3 }: Record<keyof typeof BLOCK, Local>,
  by: (value: Local, entry: number) => Code,
): Code {
  const [a, b, c, d] = [v0, v1, v2, v3].map((value, entry) => f64.mul(value, by(value, entry)));
  return f64.add(f64.add(a!, b!), f64.add(c!, d!));
}

/** Gives a whole column's gradient and curvature, and writes it thinned at `OUT`. Returns the end of that. */
function thin(at: Layout): Kernel {
  const variables = { entry: I32, half: I32, end: I32, out: I32, sum: F64, squares: F64, ...BLOCK };
  return kernel(variables, ({ entry, half, end, out, sum, squares, ...block }) => {
    const places = [block.p0, block.p1, block.p2, block.p3];
    return [
      set(end, i32.add(entry, half)),
      set(out, i32.load(at.numbers + 8 * OUT, 0)),
      loopWhile(
        below(entry, end),
        eachOf(block, (document, value, each) => [
          set(document, i32.mul(i32.load(4 * each, entry), DOCUMENT_BYTES)),
          set(value, f64.load32(4 * each, i32.add(entry, half))),
        ]),
        set(
          sum,
          f64.add(
            sum,
            sumOfProducts(block, (_value, each) => f64.load(at.documents + SLOPE, places[each]!)),
          ),
        ),
        eachOf(block, (place, value) => [
          set(value, f64.mul(value, f64.load32(at.documents + ROOT, place))),
          set(place, i32.load(at.documents + PLACE, place)),
        ]),
        set(
          squares,
          f64.add(
            squares,
            sumOfProducts(block, (value) => value),
          ),
        ),
        // Every entry is written, and one that is thinned out is then overwritten: a branch would be mispredicted.
        eachOf(block, (place, value) => [
          i32.store(0, out, place),
          f64.store32(4, out, value),
          increase(out, i32.mul(below(0, place), ENTRY_BYTES)),
        ]),
        increase(entry, 4 * BLOCK_ENTRIES),
      ),
      [0, 16].map((offset) => v128.store(offset, out, v128.every(0))),
      f64.store(at.numbers + 8 * SUM, 0, sum),
      f64.store(at.numbers + 8 * SQUARES, 0, squares),
      i32.and(i32.add(out, BLOCK_BYTES - 1), -BLOCK_BYTES),
    ];
  });
}

/** A thinned column times itself, and times `roots`. */
function weigh(at: Layout): Kernel {
  const variables = { entry: I32, end: I32, squares: F64, coupling: F64, ...BLOCK };
  return kernel(variables, ({ entry, end, squares, coupling, ...block }) => [
    loopWhile(
      below(entry, end),
      eachOf(block, (_place, value, each) => set(value, f64.load32(each * ENTRY_BYTES + 4, entry))),
      set(
        squares,
        f64.add(
          squares,
          sumOfProducts(block, (value) => value),
        ),
      ),
      set(
        coupling,
        f64.add(
          coupling,
          sumOfProducts(block, (_value, each) => f64.load(at.roots, i32.load(each * ENTRY_BYTES, entry))),
        ),
      ),
      increase(entry, BLOCK_BYTES),
    ),
    f64.store(at.numbers + 8 * KEPT_SQUARES, 0, squares),
    f64.store(at.numbers + 8 * COUPLING, 0, coupling),
    end,
  ]);
}

/** Adds `SCALE` times a whole column to `shifts`. */
function shift(at: Layout): Kernel {
  const variables = { entry: I32, half: I32, end: I32, scale: F64, ...BLOCK };
  return kernel(variables, ({ entry, half, end, scale, ...block }) => [
    set(end, i32.add(entry, half)),
    set(scale, f64.load(at.numbers + 8 * SCALE, 0)),
    loopWhile(
      below(entry, end),
      eachOf(block, (place, value, each) => [
        set(place, i32.shl(i32.load(4 * each, entry), 3)),
        set(value, f64.load(at.shifts, place)),
        addProduct(value, scale, f64.load32(4 * each, i32.add(entry, half))),
      ]),
      eachOf(block, (place, value) => f64.store(at.shifts, place, value)),
      increase(entry, 4 * BLOCK_ENTRIES),
    ),
    end,
  ]);
}

/** A thinned column times `fitted`, in four sums so that no addition waits for the last. */
function dot(at: Layout): Kernel {
  return kernel({ entry: I32, end: I32, ...BLOCK }, ({ entry, end, ...block }) => [
    loopWhile(
      below(entry, end),
      eachOf(block, (_place, sum, each) =>
        addProduct(
          sum,
          f64.load32(each * ENTRY_BYTES + 4, entry),
          f64.load(at.fitted, i32.load(each * ENTRY_BYTES, entry)),
        ),
      ),
      increase(entry, BLOCK_BYTES),
    ),
    f64.store(at.numbers + 8 * SUM, 0, f64.add(f64.add(block.v0, block.v1), f64.add(block.v2, block.v3))),
    end,
  ]);
}

/** Adds `SCALE` times a thinned column to `fitted`. */
function addScaled(at: Layout): Kernel {
  return kernel({ entry: I32, end: I32, scale: F64, ...BLOCK }, ({ entry, end, scale, ...block }) => [
    set(scale, f64.load(at.numbers + 8 * SCALE, 0)),
    loopWhile(
      below(entry, end),
      eachOf(block, (place, value, each) => [
        set(place, i32.load(each * ENTRY_BYTES, entry)),
        set(value, f64.load(at.fitted, place)),
        addProduct(value, scale, f64.load32(each * ENTRY_BYTES + 4, entry)),
      ]),
      eachOf(block, (place, value) => f64.store(at.fitted, place, value)),
      increase(entry, BLOCK_BYTES),
    ),
    end,
  ]);
}

export function columnKernels(at: Layout): Record<'thin' | 'weigh' | 'shift' | 'dot' | 'addScaled', Kernel> {
  return { thin: thin(at), weigh: weigh(at), shift: shift(at), dot: dot(at), addScaled: addScaled(at) };
}
