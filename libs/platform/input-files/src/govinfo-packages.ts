import type { InputFile } from './input-file.js';

const METADATA = /^(?:mods|premis|dip|mets)\.xml$/i;
/** A file of a package such as `CFR-2019-title4-vol1/xml/…`: the package's folder, its name, and the rest of the path. */
const IN_PACKAGE = /^(.*?((?:CFR-\d{4}-title\d+-vol\d+|FR-\d{4}-\d\d-\d\d)))\/((?:\w+\/)?[^/]+)$/;
/** The best first. */
const RENDITIONS = ['xml/*.xml', 'html/*.htm', 'pdf/*.pdf'];

/**
 * A package from govinfo has its document in several formats, each whole and in pieces, beside records about it. Of a
 * package that has a whole copy only the best is kept, and of any other all but the records.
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
