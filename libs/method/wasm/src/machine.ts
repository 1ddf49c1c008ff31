import { CONSTANTS_END, type Code, type Local, leb128 } from './instructions.js';

export const [I32, I64, F64, V128] = [0x7f, 0x7e, 0x7c, 0x7b];
const PAGE_BYTES = 1 << 16;
const LINE_BYTES = 64;

/** Kernels and the functions that they call all take two 32-bit integers, and give one. */
type Routine = (first: number, second: number) => number;

/** Node's types leave it to those of the browser. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Record<string, Routine> };
};

export interface Kernel {
  /** Of the locals after the two parameters. */
  readonly types: readonly number[];
  readonly body: Code;
}

/** The first two `variables` are its parameters, and the others start at zero. `body` ends with its result. */
export function kernel<Name extends string>(
  variables: Readonly<Record<Name, number>>,
  body: (locals: Record<Name, Local>) => Code,
): Kernel {
  const locals = Object.fromEntries(Object.keys(variables).map((name, at) => [name, [0x20, at] as Local]));
  return { types: Object.values<number>(variables).slice(2), body: body(locals as Record<Name, Local>) };
}

/** Where things of these sizes lie in a machine's memory, in order. Each begins a line of the processor's cache. */
export function layOut<Thing extends string>(sizes: Readonly<Record<Thing, number>>): Record<Thing, number> {
  const layout: Record<Thing, number> = { ...sizes };
  let end = CONSTANTS_END;
  for (const [thing, size] of Object.entries<number>(sizes)) {
    layout[thing as Thing] = end;
    end += Math.ceil(size / LINE_BYTES) * LINE_BYTES;
  }
  return layout;
}

/** Kernels, compiled, with a memory of their own. It is theirs from `CONSTANTS_END` on. */
export class Machine<Name extends string> {
  readonly kernels: Readonly<Record<Name, Routine>>;
  bytes: Buffer;
  integers: Int32Array;
  private readonly memory: InstanceType<typeof WebAssembly.Memory>;

  /** Give it all the memory that it usually needs: once any has grown, V8 checks every typed array more. */
  constructor(kernels: Readonly<Record<Name, Kernel>>, imports: readonly Routine[], size: number) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE_BYTES) });
    const module = new WebAssembly.Module(assemble(imports.length, kernels));
    const host = { ...Object.fromEntries(imports.entries()), memory: this.memory };
    this.kernels = new WebAssembly.Instance(module, { host }).exports as Record<Name, Routine>;
    this.bytes = Buffer.from(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
    for (let at = 0; at < CONSTANTS_END; at++) this.bytes[at] = at >> 4;
  }

  /** Views that were taken before the memory grew are then empty. */
  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.memory.grow(Math.ceil((size - this.bytes.length) / PAGE_BYTES));
    this.bytes = Buffer.from(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}

function flatten(code: Code, bytes: number[] = []): number[] {
  for (const each of code) {
    if (typeof each === 'number') bytes.push(each);
    else flatten(each, bytes);
  }
  return bytes;
}

function assemble(imports: number, kernels: Readonly<Record<string, Kernel>>): Uint8Array {
  const list = (items: Code): Code => [leb128(items.length), items];
  const sized = (code: Code): Code => list(flatten(code));
  const name = (text: string): Code => list([...Buffer.from(text)]);
  const section = (id: number, items: Code): Code => [id, sized(list(items))];
  const own = Object.entries(kernels);
  const functions = Array.from({ length: imports }, (_none, at) => [name('host'), name(String(at)), 0, 0]);
  const signatures = own.map(() => 0);
  const exported = own.map(([each], at) => [name(each), 0, imports + at]);
  const bodies = own.map(([, { types, body }]) => sized([list(types.map((type) => [1, type])), body, 0x0b]));
  return Uint8Array.from(
    flatten([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [[0x60, 2, I32, I32, 1, I32]]),
      section(2, [...functions, [name('host'), name('memory'), 2, 0, 1]]),
      section(3, signatures),
      section(7, exported),
      section(10, bodies),
    ]),
  );
}
