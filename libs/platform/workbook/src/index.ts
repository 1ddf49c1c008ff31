import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { InputError, LIMITS, compressionFault } from '@regdata/domain';
import yauzl from 'yauzl';

const MAX_HEAP_MB = 256;
const MAX_SECONDS = 30;
const REFUSED = 3;
const CONVERTER = `
  const { read, utils } = require(process.argv[1]);
  try {
    const { SheetNames, Sheets } = read(require('node:fs').readFileSync(0), { dense: true, cellFormula: false });
    const texts = SheetNames.map((name) => utils.sheet_to_csv(Sheets[name], { FS: '\\t', rawNumbers: true }));
    process.stdout.write(texts.find((text) => /\\w/.test(text)) ?? '');
  } catch (error) {
    process.stdout.write(String(error?.message ?? error));
    process.exitCode = ${REFUSED};
  }`;

/**
 * The first sheet that has any text, with tabs between its cells. SheetJS runs in a process of its own, because
 * a damaged workbook can make it ask for so much memory that Node aborts.
 */
export async function readWorkbook(file: Buffer): Promise<string> {
  if (file.toString('latin1', 0, 2) === 'PK') await refuseIfHuge(file);
  const args = [
    `--max-old-space-size=${MAX_HEAP_MB}`,
    '--input-type=commonjs',
    '--eval',
    CONVERTER,
    createRequire(import.meta.url).resolve('@e965/xlsx'),
  ];
  return new Promise((resolve, reject) => {
    const options = { timeout: MAX_SECONDS * 1000, maxBuffer: LIMITS.tableBytes, env: {} };
    const child = execFile(process.execPath, args, options, (error, stdout) => {
      if (!error) resolve(stdout);
      else
        reject(unreadable(error.code === REFUSED ? stdout.slice(0, 200) : 'it is damaged, or far too large'));
    });
    child.stdin!.on('error', () => undefined).end(file);
  });
}

function unreadable(cause: string): InputError {
  return new InputError(`not a workbook that can be read (${cause})`);
}

/**
 * Guards against zip bombs by decompressing the workbook once, only to measure it. The sizes that a zip states can be
 * false, and the converter's heap limit does not cover buffers.
 */
async function refuseIfHuge(file: Buffer): Promise<void> {
  try {
    const zip = await yauzl.fromBufferPromise(file);
    let unpacked = 0;
    for await (const entry of zip.eachEntry()) {
      for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
        const fault = compressionFault(file.length, (unpacked += chunk.length), LIMITS.tableBytes);
        if (fault) throw new InputError(fault);
      }
    }
  } catch (error) {
    throw error instanceof InputError ? error : unreadable((error as Error).message);
  }
}
