const PAGE_BYTES = 1 << 16;

/** `@types/node` does not declare WebAssembly, and the DOM's types would bring in all of the browser's globals. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): number };
  Module: { new (bytes: Uint8Array): object; imports(module: object): { module: string }[] };
  Instance: new (module: object, imports: object) => { exports: unknown };
};

/** The value of each `declare const` and `declare function` in a kernel's source, by name. A `u64` is a bigint. */
type Imports = Readonly<Record<string, number | bigint | ((...parameters: number[]) => unknown)>>;

/**
 * An instance of a compiled AssemblyScript module with its own memory. `Kernels` lists the functions that it
 * exports.
 */
export class KernelInstance<Kernels> {
  readonly kernels: Kernels;
  bytes: Buffer;
  integers: Int32Array;
  private readonly memory: InstanceType<typeof WebAssembly.Memory>;

  /**
   * `memoryBytes` should cover the usual need. Growing detaches an ArrayBuffer, and once that has happened V8 adds a
   * check to every access to any typed array.
   */
  constructor(base64: string, memoryBytes: number, imports: Imports = {}) {
    this.memory = new WebAssembly.Memory({ initial: Math.ceil(memoryBytes / PAGE_BYTES) });
    const module = new WebAssembly.Module(Buffer.from(base64, 'base64'));
    // AssemblyScript groups imports by the file that declares them, so every group is offered the same values.
    const values = { ...imports, memory: this.memory };
    const groups = WebAssembly.Module.imports(module).map((each) => [each.module, values] as const);
    this.kernels = new WebAssembly.Instance(module, Object.fromEntries(groups)).exports as Kernels;
    this.bytes = Buffer.from(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }

  /** Grows the memory to at least `size` bytes. If it grows, every view that was taken before becomes empty. */
  reserve(size: number): void {
    if (size <= this.bytes.length) return;
    this.memory.grow(Math.ceil((size - this.bytes.length) / PAGE_BYTES));
    this.bytes = Buffer.from(this.memory.buffer);
    this.integers = new Int32Array(this.memory.buffer);
  }
}
