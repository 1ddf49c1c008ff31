import { posix } from 'node:path';
import { InputError } from '@regdata/domain';
import { readTable } from '@regdata/formats';
import { type InputFile, readNamedFile, relativeName, withoutEnding } from '@regdata/input-files';
import { parseLabelList } from '@regdata/taxonomy';
import { readWorkbook } from '@regdata/workbook';

const MAX_NAMES_SHOWN = 5;

/**
 * Makes a function that finds the document that a line of a list names: by its path in the folder, or by its file
 * name if that is unique.
 */
export function documentFinder(
  root: string,
  files: readonly InputFile[],
): (given: string, line: number) => InputFile {
  const byPath = new Map(files.map((file) => [relativeName(root, file), file]));
  const byName = new Map<string, InputFile | null>();
  for (const [path, file] of byPath) {
    const names = [
      posix.basename(path),
      withoutEnding(path),
      withoutEnding(posix.basename(path)),
      posix.join(posix.basename(root), path),
    ];
    for (const name of new Set(names)) byName.set(name, byName.has(name) ? null : file);
  }
  return (given, line) => {
    const name = posix.normalize(given.replaceAll('\\', '/').normalize());
    const file = byPath.get(name) ?? byName.get(name);
    if (!file)
      throw new InputError(
        `line ${line}: ${file === null ? 'several documents' : 'no document'} in ${root} ${file === null ? 'are' : 'is'} named ${JSON.stringify(given)}`,
      );
    return file;
  };
}

/** Gives each document its labels. */
export function labelFiles(
  root: string,
  files: readonly InputFile[],
  labelsPath: string,
): Promise<Map<InputFile, string[]>> {
  const findDocument = documentFinder(root, files);
  return readNamedFile(labelsPath, async (list) => {
    const labelled = new Map<InputFile, string[]>();
    for (const { line, file: given, labels } of parseLabelList(await readTable(list.open(), readWorkbook))) {
      const file = findDocument(given, line);
      labelled.set(file, [...(labelled.get(file) ?? []), ...labels]);
    }
    const unlisted = files.filter((file) => !labelled.has(file)).map((file) => relativeName(root, file));
    if (unlisted.length > 0) {
      const names =
        unlisted.slice(0, MAX_NAMES_SHOWN).join(', ') +
        (unlisted.length > MAX_NAMES_SHOWN ? ` and ${unlisted.length - MAX_NAMES_SHOWN} more` : '');
      throw new InputError(
        `it has no row for ${names}. A document of no category needs a row with an empty label.`,
      );
    }
    return labelled;
  });
}
