// Checks the types of the projects in the given folders as one program, so that what they share is checked only once.
// They must have the same compiler options.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import type TypeScript from 'typescript';

// Importing it would make Node scan the whole compiler for its exports first.
const ts = createRequire(import.meta.url)('typescript') as typeof TypeScript;

const configs = process.argv.slice(2).map((folder) =>
  ts.getParsedCommandLineOfConfigFile(resolve(folder, 'tsconfig.json'), undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, '\n'));
    },
  })!,
);
const program = ts.createProgram({
  rootNames: configs.flatMap(({ fileNames }) => fileNames),
  options: configs[0]!.options,
  configFileParsingDiagnostics: configs.flatMap(({ errors }) => errors),
});
const diagnostics = ts.getPreEmitDiagnostics(program);
process.stdout.write(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
process.exitCode = diagnostics.length > 0 ? 1 : 0;
