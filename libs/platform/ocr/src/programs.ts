import { execFile } from 'node:child_process';
import { InputError, SetupError } from '@regdata/domain';

/** The timeout of a program. It is far more than a page takes, so that only a hang reaches it. */
const MAX_SECONDS = 600;

const CRASHES = ['SIGSEGV', 'SIGABRT', 'SIGFPE', 'SIGBUS'];

const TESSERACT = {
  name: 'Tesseract, with its English data',
  apt: 'tesseract-ocr tesseract-ocr-eng',
  brew: 'tesseract',
  winget: 'UB-Mannheim.TesseractOCR',
};
const POPPLER = { name: 'Poppler', apt: 'poppler-utils', brew: 'poppler', winget: 'oschwartz10612.Poppler' };
const PACKAGES = {
  tesseract: TESSERACT,
  pdfinfo: POPPLER,
  pdftoppm: POPPLER,
  pdftotext: POPPLER,
  pdfimages: POPPLER,
};

export type Program = keyof typeof PACKAGES;

export function missing(program: Program): SetupError {
  const { name, apt, brew, winget } = PACKAGES[program];
  return new SetupError(
    `Reading ${program === 'pdftotext' ? 'PDF documents' : 'scans'} needs ${name}, and "${program}" on the PATH. To install it:\n` +
      `  Debian or Ubuntu: sudo apt-get install ${apt}\n  macOS: brew install ${brew}\n  Windows: winget install ${winget}`,
  );
}

/**
 * Runs a program and returns its output. An error exit or a crash is blamed on the file, as an `InputError`. Any
 * other failure, such as being killed, is a `SetupError`.
 */
export function runProgram(program: Program, args: readonly string[], input?: Uint8Array): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Pages are read in parallel, which is faster than Tesseract's own multithreading, so that is turned off.
    const options = {
      encoding: 'buffer',
      maxBuffer: 1 << 28,
      timeout: MAX_SECONDS * 1000,
      env: { ...process.env, OMP_THREAD_LIMIT: '1' },
    } as const;
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      if (!error) resolve(stdout);
      else if (error.code === 'ENOENT') reject(missing(program));
      else if (CRASHES.includes(error.signal ?? ''))
        reject(new InputError(`${program} crashed while reading it`));
      else if (typeof error.code !== 'number')
        reject(
          new SetupError(`${program} was stopped (${String(error.signal ?? error.code)}); run this again`),
        );
      else reject(new InputError(`${program} cannot read it (${stderr.toString().trim().split('\n')[0]!})`));
    });
    child.stdin!.on('error', () => undefined).end(input);
  });
}
