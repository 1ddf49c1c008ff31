import { fileNameClues } from '@regdata/cfr';
import { InputError, type UnreadFile } from '@regdata/domain';
import type { InputFile } from './input-file.js';

/** An input that could not be read. */
export interface Fault {
  readonly location: string;
  readonly unread: UnreadFile;
}

type Place = Pick<UnreadFile, 'year' | 'title' | 'volume'>;

/** The place of a file that is not a volume of any year. */
export const NO_PLACE: Place = { year: null, title: null, volume: null };

export function faultIn(
  file: Pick<InputFile, 'name' | 'location'>,
  cause: string,
  { year, title, volume }: Place = fileNameClues(file.name),
): Fault {
  return { location: file.location, unread: { name: file.name, cause, year, title, volume } };
}

export function describeFaults(faults: readonly Fault[]): string {
  return faults.map(({ location, unread }) => `${location}: ${unread.cause}`).join('\n');
}

export function stopForFaults(faults: readonly Fault[]): never {
  const these = faults.length === 1 ? 'this file' : `these ${faults.length} files`;
  throw new InputError(
    `${describeFaults(faults)}\nNothing was written. Fix or remove ${these}, or pass --keep-going to skip unreadable files.`,
  );
}
