import type { InputFile } from './input-file.js';

const METADATA = /^(?:mods|premis|dip|mets)\.xml$/i;
/** Splits a path such as `CFR-2019-title4-vol1/xml/…` into the package's folder, its name, and the rest of the path. */
const IN_PACKAGE = /^(.*?((?:CFR-\d{4}-title\d+-vol\d+|FR-\d{4}-\d\d-\d\d)))\/((?:\w+\/)?[^/]+)$/;
/** The formats of a package's document, in order of preference. */
const RENDITIONS = ['xml/*.xml', 'html/*.htm', 'pdf/*.pdf'];

/**
 * Drops the redundant files of govinfo packages. A package has its document in several formats, each both whole and
 * in pieces, and also metadata files. If it has a whole copy, only the preferred one is kept; otherwise everything
 * but the metadata is.
 */
export function withoutPackageExtras(files: readonly InputFile[]): InputFile[] {
  const pathOf = (file: InputFile): string => file.location.replaceAll('\\', '/');
  const paths = new Set(files.map(pathOf));
  return files.filter((file) => {
    if (METADATA.test(file.name)) return false;
    const [, folder, name, rest] = IN_PACKAGE.exec(pathOf(file)) ?? [];
    const whole =
      name &&
      RENDITIONS.map((each) => each.replace('*', name)).find((each) => paths.has(`${folder!}/${each}`));
    return !whole || rest === whole;
  });
}
