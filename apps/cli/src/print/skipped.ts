import { type Fault, describeFaults } from '@regdata/input-files';

const WRITTEN_WITHOUT_SOME_FILES = 2;

/** Prints what `--keep-going` left out, and sets the exit status that says so. */
export function reportSkipped(message: string): void {
  console.error(message);
  process.exitCode = WRITTEN_WITHOUT_SOME_FILES;
}

export function reportFaults(faults: readonly Fault[]): void {
  if (faults.length > 0) reportSkipped(`These files were left out:\n${describeFaults(faults)}`);
}
