import type { InputFile } from '@regdata/input-files';

export interface IndexedFile {
  readonly cells: readonly string[];
  readonly file: InputFile;
}

/** Documents, and the names of the index columns that identify each one. */
export interface Corpus {
  readonly columns: readonly string[];
  readonly documents: readonly IndexedFile[];
}
