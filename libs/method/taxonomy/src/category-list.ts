import { type Industry, InputError, type Taxonomy, compareText } from '@regdata/domain';
import { type TableRow, describeContent, fromHeader, parseTable } from '@regdata/formats';
import { isMissingValue, withoutDecimals } from './exported-cells.js';

const MAX_LEVELS = 9;
const HEADINGS = {
  code: /^(?:category[ _]?)?(?:code|id)$/i,
  name: /^(?:category[ _]?)?(?:name|title|description)$|^(?:category|label)$/i,
  parent: /^parent(?:[ _]?(?:code|id|name))?$/i,
};

/** Reads a flat list or a tree: a header that names `code` or `name` or both, and `parent` for a tree. */
export function parseCategoryList(text: string): Taxonomy {
  const [header, ...rows] = fromHeader(
    parseTable(text),
    (cell) => HEADINGS.code.test(cell) || HEADINGS.name.test(cell),
  );
  const [code, name, parent] = Object.values(HEADINGS).map(
    (heading) => header?.cells.findIndex((cell) => heading.test(cell)) ?? -1,
  );
  if (code === -1 && name === -1)
    throw new InputError(
      `not a list of categories: ${describeContent(text)}; the header must have a column "code" or "name"`,
    );
  if (rows.length === 0) throw new InputError('it lists no category');
  const listed = new Map<string, Omit<Industry, 'level'> & Pick<TableRow, 'line'>>();
  for (const { line, cells } of rows) {
    if (cells.slice(header!.cells.length).some(Boolean))
      throw new InputError(
        `line ${line}: it has more cells than the header; put quotes around any name that contains a comma`,
      );
    const [ownCode = '', ownName = '', above = ''] = [cells[code!], cells[name!], cells[parent!]];
    const key = code === -1 ? ownName : ownCode;
    if (key === '') throw new InputError(`line ${line}: the category has no code`);
    if (listed.has(key)) throw new InputError(`line ${line}: ${JSON.stringify(key)} is listed twice`);
    listed.set(key, {
      line,
      code: key,
      name: ownName === '' || isMissingValue(ownName) ? key : ownName,
      parent: above || null,
    });
  }
  for (const [key, category] of listed) {
    const above = category.parent;
    if (above !== null && !listed.has(above))
      listed.set(key, { ...category, parent: isMissingValue(above) ? null : withoutDecimals(above) });
  }
  return categoriesOf(
    [...listed.values()].map(({ line, ...category }) => {
      let level = 1;
      for (let above = category.parent; above !== null; above = listed.get(above)!.parent) {
        if (!listed.has(above))
          throw new InputError(`line ${line}: the parent ${JSON.stringify(above)} is not in the list`);
        if (++level > MAX_LEVELS)
          throw new InputError(
            `line ${line}: ${JSON.stringify(category.code)} is its own ancestor, or more than ${MAX_LEVELS} levels deep`,
          );
      }
      return { ...category, level };
    }),
  );
}

export function categoriesOf(categories: readonly Industry[]): Taxonomy {
  return {
    vintage: null,
    isCustom: true,
    industries: categories.toSorted((a, b) => a.level - b.level || compareText(a.code, b.code)),
  };
}
