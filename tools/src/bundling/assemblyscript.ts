// A program that runs the AssemblyScript compiler for `kernels.ts`. It reads a JSON array of `KernelSources` from
// standard input, and prints a JSON array of the binaries in base64. It may import only packages and Node's modules.
import { json } from 'node:stream/consumers';

export interface KernelSources {
  readonly entry: string;
  /** The text of the entry and of every file that it imports, by path. */
  readonly files: Readonly<Record<string, string>>;
}

interface Compiler {
  main(options: string[], hooks: object): Promise<{ error: Error | null }>;
}

interface Binaryen {
  default: { setAlwaysInlineMaxSize(size: number): void };
}

// The package's own types redeclare globals such as `console`, so a computed name hides them from TypeScript.
const load = (name: string): Promise<unknown> => import(`assemblyscript/${name}`);
const compiler = (await load('asc')) as Compiler;
const { default: binaryen } = (await load('binaryen')) as Binaryen;

/** The kernels allocate nothing, so they need no garbage collector. Their callers create their memory. */
const OPTIONS = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--importMemory', '--noExportMemory'];
/** This warns that JavaScript cannot pass a vector, even about a function that only another kernel's file imports. */
const VECTOR_EXPORT_WARNING = '112';
/** This is larger than any function, in Binaryen's count of expressions. */
const MAX_INLINED_SIZE = 10_000;

/**
 * Node 20 does not inline WebAssembly calls, and `@inline` on a function is not valid TypeScript, so all are
 * inlined here.
 */
const inlineEverything = {
  afterCompile(module: { runPasses(passes: string[]): void }): void {
    binaryen.setAlwaysInlineMaxSize(MAX_INLINED_SIZE);
    module.runPasses(['inlining']);
  },
};

async function compile({ entry, files }: KernelSources): Promise<string> {
  const outputs = new Map<string, Buffer>();
  const { error } = await compiler.main(
    [
      entry,
      '--outFile',
      'binary',
      '--textFile',
      'text',
      '--disableWarning',
      VECTOR_EXPORT_WARNING,
      ...OPTIONS,
    ],
    {
      stderr: process.stderr,
      // The compiler sees only the files that were hashed. It appends ".ts" to an import that already ends in ".js".
      readFile: (path: string) => files[path.replaceAll('\\', '/').replace(/\.js\.ts$/, '.ts')] ?? null,
      writeFile: (name: string, contents: string | Uint8Array) =>
        void outputs.set(name, Buffer.from(contents)),
      transforms: [inlineEverything],
    },
  );
  if (error) fail(`Cannot compile ${entry}: ${error.message}`);
  if (outputs.get('text')!.includes('(data '))
    fail(
      `${entry} uses a string, an array or an object, whose data would overlap the kernel's memory layout.`,
    );
  return outputs.get('binary')!.toString('base64');
}

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const binaries: string[] = [];
for (const sources of (await json(process.stdin)) as KernelSources[]) binaries.push(await compile(sources));
console.log(JSON.stringify(binaries));
