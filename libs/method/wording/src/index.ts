export function count(value: number): string {
  return value.toLocaleString('en-US');
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

/** Lines of right-aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => row.map((cell, column) => cell.padStart(widthOf(column))).join('  '));
}

/** Replaces control characters by spaces, so that text which others sent cannot steer a terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, ' ');
}

/** Lists ascending years with their runs joined, as in "1996-2019, 2021". */
export function listYears(years: readonly number[]): string {
  const firsts = years.filter((year) => !years.includes(year - 1));
  const lasts = years.filter((year) => !years.includes(year + 1));
  return firsts.map((first, at) => (first === lasts[at] ? first : `${first}-${lasts[at]!}`)).join(', ');
}
