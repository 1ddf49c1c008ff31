import { type Industry, InputError, type Taxonomy, compareText } from '@regdata/domain';

const SECTOR_RANGE = /^(\d\d)-(\d\d)$/;

const SPANNING_SECTORS = ['31-33', '44-45', '48-49'];

/**
 * Maps a two-digit code to the sector that spans it, such as 32 to 31-33, because some lists give 31, 32 and 33 as
 * three sectors. Any other code is unchanged.
 */
export function sectorOf(code: string): string {
  const covers = (range: string): boolean => range.slice(0, 2) <= code && code <= range.slice(3);
  return (/^\d\d$/.test(code) && SPANNING_SECTORS.find(covers)) || code;
}

export function isNaicsCode(text: string): boolean {
  return /^[1-9]\d{1,5}$/.test(text) || SECTOR_RANGE.test(text);
}

/** Makes the tree from codes and titles. A code's parent is its prefix; sectors such as 31-33 span several. */
export function naicsTaxonomy(listed: ReadonlyMap<string, string>, vintage: string | null): Taxonomy {
  const titles = new Map<string, string>();
  for (const [code, name] of listed)
    titles.set(sectorOf(code), listed.get(sectorOf(code)) ?? titles.get(sectorOf(code)) ?? name);
  const codesByPrefix = new Map<string, string>();
  for (const code of titles.keys()) {
    const [, first, last] = SECTOR_RANGE.exec(code) ?? [];
    if (first === undefined) codesByPrefix.set(code, code);
    else
      for (let sector = Number(first); sector <= Number(last); sector++)
        codesByPrefix.set(String(sector), code);
  }
  const industries = [...titles].map(([code, name]): Industry => {
    const level = SECTOR_RANGE.test(code) ? 2 : code.length;
    const parent = level === 2 ? null : codesByPrefix.get(code.slice(0, -1));
    if (parent === undefined)
      throw new InputError(`NAICS code ${code} has no parent: the list lacks ${code.slice(0, -1)}`);
    return { code, name, level, parent };
  });
  return { vintage, industries: industries.sort((a, b) => compareText(a.code, b.code)) };
}

/** Census marks industries that Canada and Mexico share with a raised T, which exports glue to the title. */
export function withoutFootnoteMark(title: string): string {
  return title.trim().replace(/(?<=[a-z).])T$/, '');
}
