// As much of WebAssembly's binary format as the kernels need. Writing them in TypeScript spares the build a second
// compiler. Each function gives the code of the instruction of its name, after that of its operands.

/** Bytes, in nested lists. */
export type Code = readonly (number | Code)[];
/** A number stands for that 32-bit constant. */
export type Operand = Code | number;
/** A parameter or a local variable, which as an operand is its value. */
export type Local = readonly [get: 0x20, index: number];

export function leb128(value: number | bigint, isSigned = false): number[] {
  const bytes: number[] = [];
  for (let rest = BigInt(value); ;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    if (rest === (isSigned && low & 0x40 ? -1n : 0n)) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}

function codeOf(operands: readonly Operand[]): Code {
  return operands.map((operand) =>
    typeof operand === 'number' ? [0x41, leb128(operand | 0, true)] : operand,
  );
}

function plain(...opcode: Code): (...operands: Operand[]) => Code {
  return (...operands) => [codeOf(operands), opcode];
}

/** Its first argument is a constant that is added to the address. */
function ofMemory(...opcode: number[]): (offset: number, ...operands: Operand[]) => Code {
  return (offset, ...operands) => [codeOf(operands), opcode, 0, leb128(offset)];
}

function vector(opcode: number): (...operands: Operand[]) => Code {
  return plain(0xfd, leb128(opcode));
}

/** Comparisons and shifts take integers as unsigned. */
export const i32 = {
  load: ofMemory(0x28),
  load8: ofMemory(0x2d),
  store: ofMemory(0x36),
  store8: ofMemory(0x3a),
  eqz: plain(0x45),
  eq: plain(0x46),
  below: plain(0x49),
  clz: plain(0x67),
  ctz: plain(0x68),
  popcnt: plain(0x69),
  add: plain(0x6a),
  sub: plain(0x6b),
  mul: plain(0x6c),
  and: plain(0x71),
  or: plain(0x72),
  xor: plain(0x73),
  shl: plain(0x74),
  shr: plain(0x76),
  wrap: plain(0xa7),
  /** The first operand if the third is not zero, else the second. */
  select: plain(0x1b),
};

export const i64 = {
  of: (constant: bigint): Code => [0x42, leb128(BigInt.asIntN(64, constant), true)],
  load: ofMemory(0x29),
  store: ofMemory(0x37),
  eqz: plain(0x50),
  eq: plain(0x51),
  add: plain(0x7c),
  mul: plain(0x7e),
  and: plain(0x83),
  or: plain(0x84),
  xor: plain(0x85),
  shr: plain(0x88),
  extend: plain(0xad),
  topBits: (value: Code, bits: number): Code => i32.wrap(i64.shr(value, i64.of(BigInt(64 - bits)))),
};

export const f64 = {
  load: ofMemory(0x2b),
  store: ofMemory(0x39),
  /** Of a 32-bit float. */
  load32: (offset: number, address: Operand): Code => [ofMemory(0x2a)(offset, address), 0xbb],
  store32: (offset: number, address: Operand, value: Code): Code =>
    ofMemory(0x38)(offset, address, [value, 0xb6]),
  add: plain(0xa0),
  mul: plain(0xa2),
};

/** A machine's memory begins with a vector of each byte. V8 would otherwise make such a constant anew in every turn of a loop. */
export const CONSTANTS_END = 256 * 16;

export const v128 = {
  load: ofMemory(0xfd, 0x00),
  store: ofMemory(0xfd, 0x0b),
  /** The same four bytes in each quarter. */
  loadSplat32: ofMemory(0xfd, 0x09),
  addFloats: vector(0xe4),
  mulFloats: vector(0xe6),
  swizzle8: vector(0x0e),
  splat8: vector(0x0f),
  every: (byte: string | number): Code =>
    v128.load(16 * (typeof byte === 'string' ? byte.charCodeAt(0) : byte), 0),
  lane64: (lane: 0 | 1, value: Code): Code => [value, 0xfd, 0x1d, lane],
  eq8: vector(0x23),
  signedBelow8: vector(0x25),
  and: vector(0x4e),
  andNot: vector(0x4f),
  or: vector(0x50),
  xor: vector(0x51),
  any: vector(0x53),
  bitmask8: vector(0x64),
  saturatedAdd8: vector(0x70),
  add8: vector(0x6e),
  /** Whether each byte is one of the `count` from `first` on. The processor compares only signed bytes in one step. */
  within8: (bytes: Code, first: string, count: number): Code =>
    v128.signedBelow8(v128.add8(bytes, v128.every(0x80 - first.charCodeAt(0))), v128.every(0x80 + count)),
};

export function set(local: Local, value: Operand): Code {
  return [codeOf([value]), 0x21, local[1]];
}

export function increase(local: Local, step: Operand): Code {
  return set(local, i32.add(local, step));
}

export function when(condition: Code, then: Code, otherwise: Code = []): Code {
  return [condition, 0x04, 0x40, then, 0x05, otherwise, 0x0b];
}

export function loopWhile(condition: Code, ...body: Code[]): Code {
  return when(condition, [0x03, 0x40, body, condition, 0x0d, 0, 0x0b]);
}

/** Calls a function of the host, by its place in the machine's list. */
export function call(imported: number, first: Operand, second: Operand): Code {
  return plain(0x10, imported)(first, second);
}
