import type { InputFile } from '@regdata/input-files';

export interface IndexedFile {
  readonly cells: readonly string[];
  readonly file: InputFile;
}

/** Documents, and the columns that say which each one is. */
export interface Corpus {
  readonly columns: readonly string[];
  readonly documents: readonly IndexedFile[];
}
