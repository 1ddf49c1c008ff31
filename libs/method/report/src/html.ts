import { escapeUTF8 } from 'entities';

/** Markup that is safe to put in a page. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | readonly Content[];

/** A template in which every value is escaped unless it is {@link Html} already. */
export function markup(literals: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(literals.reduce((page, literal, at) => page + render(values[at - 1]!) + literal));
}

function render(content: Content): string {
  if (content instanceof Html) return content.markup;
  return typeof content === 'object' ? content.map(render).join('') : escapeUTF8(String(content));
}

/** Builds an HTML table. The columns in `textColumns` are aligned left, and the others are aligned right as numbers. */
export function table(
  caption: string,
  headings: readonly string[],
  rows: readonly (readonly Content[])[],
  textColumns: readonly number[] = [0],
): Html {
  const classOf = (column: number): string => (textColumns.includes(column) ? 'text' : 'number');
  return markup`<div class="scroll" tabindex="0"><table><caption>${caption}</caption>
<thead><tr>${headings.map((heading, column) => markup`<th scope="col" class="${classOf(column)}">${heading}</th>`)}</tr></thead>
<tbody>${rows.map((row) => markup`<tr>${row.map((cell, column) => markup`<td class="${classOf(column)}">${cell}</td>`)}</tr>\n`)}</tbody>
</table></div>`;
}
