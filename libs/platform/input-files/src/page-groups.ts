import { posix } from 'node:path';
import { fileNameClues } from '@regdata/cfr';
import { comparePartNumbers, outcomeOf } from '@regdata/domain';
import { headOf, scanKindOf } from '@regdata/formats';
import type { InputFile } from './input-file.js';

/** A volume's file, or its pages' files. */
export interface SuppliedVolume extends Pick<InputFile, 'name' | 'location'> {
  readonly files: readonly InputFile[];
}

const NUMBERED = /^(.*?)(?<!\d)(\d+)\.\w+$/;
const PAGE_WORD = /(?:^|[^a-z])(?:page|pg|p)[\W_]*$/i;
/**
 * Words after which a number is not a page number. The last pattern is for the Library of Congress's file names,
 * where the number is the part.
 */
const NOT_PAGES = /(?:vol(?:ume)?|title|part|cfr)[\W_]*$|-T\d+C\w*$/i;

/**
 * Groups page files into volumes, as scanners write a file for each page. Images in one folder whose names differ
 * only in their last number are one volume. So are PDFs, but only if the name calls the number a page.
 */
export async function groupPages(files: readonly InputFile[]): Promise<SuppliedVolume[]> {
  const groups = new Map<string | InputFile, InputFile[]>();
  for (const file of files) {
    const key = (await stemOf(file)) ?? file;
    groups.set(key, [...(groups.get(key) ?? []), file]);
  }
  return [...groups].map(([key, pages]) => {
    if (typeof key !== 'string' || pages.length === 1) return { ...pages[0]!, files: pages };
    const [folder, stem] = [posix.dirname(`${key}*`), posix.basename(`${key}*`).slice(0, -1)];
    const isNamed = fileNameClues(stem).title !== null;
    return {
      name: isNamed ? stem.replace(PAGE_WORD, '').replace(/[\W_]+$/, '') : posix.basename(folder),
      location: `${key}*`,
      files: pages.sort((a, b) => comparePartNumbers(a.name, b.name)),
    };
  });
}

/** A page file's location up to its page number, or `undefined` if the file is not a page. */
async function stemOf(file: InputFile): Promise<string | undefined> {
  const stem = NUMBERED.exec(file.name)?.[1];
  if (stem === undefined || NOT_PAGES.test(stem)) return undefined;
  const outcome = await outcomeOf(() => headOf(file.open(), 8));
  // An unreadable file is recognised by its extension, so that its volume fails and does not silently lose a page.
  const kind =
    (outcome.cause === undefined && scanKindOf(outcome.value)) ||
    (/\.(png|tiff?|jpe?g)$/i.test(file.name) && 'image');
  const isPage = kind === 'pdf' ? PAGE_WORD.test(stem) : kind !== false;
  return isPage ? file.location.replaceAll('\\', '/').slice(0, -file.name.length) + stem : undefined;
}
