/** Parses a list with one item on each line. Blank lines and lines that start with `#` are skipped. */
export function linesOfList(text: string): string[] {
  return text
    .split(/[\r\n]+/)
    .map((line) => line.trim().replace(/^"(.*)"$/, '$1'))
    .filter((line) => line !== '' && !line.startsWith('#'));
}
