// As much of WebAssembly's binary format as the kernels need. Writing them in TypeScript spares the build a second
// compiler. Each function gives the code of the instruction of its name, after that of its operands.

export type Code = readonly number[];
/** A number stands for that 32-bit constant. */
export type Operand = Code | number;

export const [I32, I64, V128] = [0x7f, 0x7e, 0x7b];

function leb128(value: number | bigint, isSigned = false): number[] {
  const [low, rest] = [Number(BigInt(value) & 0x7fn), BigInt(value) >> 7n];
  const isLast = rest === (isSigned && low & 0x40 ? -1n : 0n);
  return isLast ? [low] : [low | 0x80, ...leb128(rest, isSigned)];
}

function codeOf(operands: readonly Operand[]): number[] {
  return operands.flatMap((operand) =>
    typeof operand === 'number' ? [0x41, ...leb128(operand | 0, true)] : operand,
  );
}

function plain(...opcode: number[]): (...operands: Operand[]) => Code {
  return (...operands) => [...codeOf(operands), ...opcode];
}

/** Its first argument is a constant that is added to the address. */
function ofMemory(...opcode: number[]): (offset: number, ...operands: Operand[]) => Code {
  return (offset, ...operands) => [...codeOf(operands), ...opcode, 0, ...leb128(offset)];
}

function vector(opcode: number): (...operands: Operand[]) => Code {
  return plain(0xfd, ...leb128(opcode));
}

export const i32 = {
  load: ofMemory(0x28),
  load8: ofMemory(0x2d),
  store: ofMemory(0x36),
  below: plain(0x49),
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
  of: (constant: bigint): Code => [0x42, ...leb128(BigInt.asIntN(64, constant), true)],
  load: ofMemory(0x29),
  store: ofMemory(0x37),
  eqz: plain(0x50),
  add: plain(0x7c),
  mul: plain(0x7e),
  and: plain(0x83),
  or: plain(0x84),
  xor: plain(0x85),
  shr: plain(0x88),
};

export const v128 = {
  load: ofMemory(0xfd, 0x00),
  splat8: vector(0x0f),
  eq8: vector(0x23),
  below8: vector(0x26),
  or: vector(0x50),
  bitmask8: vector(0x64),
  sub8: vector(0x71),
};

/** A parameter or a local variable, which as an operand is its value. */
export type Local = Code;

/** The two parameters, and then as many locals as are taken. */
export function locals(): [Local, Local, Local, Local, Local, Local, Local, Local, Local] {
  const get = (index: number): Local => [0x20, index];
  return [get(0), get(1), get(2), get(3), get(4), get(5), get(6), get(7), get(8)];
}

export function set(local: Local, value: Operand): Code {
  return [...codeOf([value]), 0x21, local[1]!];
}

export function increase(local: Local, step: Operand): Code {
  return set(local, i32.add(local, step));
}

export function when(condition: Code, then: readonly Code[], otherwise: readonly Code[] = []): Code {
  return [...condition, 0x04, 0x40, ...then.flat(), 0x05, ...otherwise.flat(), 0x0b];
}

export function loopWhile(condition: Code, ...body: Code[]): Code {
  return when(condition, [[0x03, 0x40, ...body.flat(), ...condition, 0x0d, 0, 0x0b]]);
}

/** Calls an import, by its place in the module's list. */
export function call(imported: number, first: Operand, second: Operand): Code {
  return plain(0x10, imported)(first, second);
}

/** It takes two 32-bit integers and gives one, as imports do. */
export interface Kernel {
  /** The types of the locals after the two parameters. */
  readonly types: readonly number[];
  readonly body: readonly Code[];
}

/** A module that imports its memory and `imports` from `host`, and exports the kernels. */
export function assemble(imports: readonly string[], kernels: Readonly<Record<string, Kernel>>): Uint8Array {
  const sized = (bytes: Code): Code => [...leb128(bytes.length), ...bytes];
  const list = (items: readonly Code[]): Code => [...leb128(items.length), ...items.flat()];
  const name = (text: string): Code => sized([...Buffer.from(text)]);
  const section = (id: number, items: readonly Code[]): Code => [id, ...sized(list(items))];
  const own = Object.entries(kernels);
  return Uint8Array.from([
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, [[0x60, 2, I32, I32, 1, I32]]),
    ...section(2, [
      ...imports.map((each) => [...name('host'), ...name(each), 0, 0]),
      [...name('host'), ...name('memory'), 2, 0, 1],
    ]),
    ...section(
      3,
      own.map(() => [0]),
    ),
    ...section(
      7,
      own.map(([each], at) => [...name(each), 0, imports.length + at]),
    ),
    ...section(
      10,
      own.map(([, { types, body }]) =>
        sized([...list(types.map((type) => [1, type])), ...body.flat(), 0x0b]),
      ),
    ),
  ]);
}
