/** Strings that have a special meaning to our parsers. */
const TOKENS = [
  '<',
  '>',
  '&',
  '"',
  '\0',
  '\f',
  '\r',
  '\n\n',
  ' ',
  '_',
  '-',
  '—',
  '§ 1.1  A',
  'Sec. ',
  'PART 7--',
  'PART l0—A',
  '[[Page ',
  '<PART>',
  '</SECTION>',
  '<pre>',
  '<a ',
  '<!--',
  '<![CDATA[',
  '&#x0;',
  '9',
  'A ',
  '\t',
  ',',
  '[',
  '(',
  '\nFINDING AIDS\n',
  '\nAuthority: ',
];

/** Fuzzes a file by cutting, splicing and mutating it. Long runs of one token are included to expose slow regexes. */
export function mutate(file: Buffer, random: () => number, others: readonly Buffer[] = [file]): Buffer {
  const below = (limit: number): number => Math.floor(random() * limit);
  const pick = <Item>(items: readonly Item[]): Item => items[below(items.length)]!;
  const stretch = (bytes: Buffer): Buffer => {
    const start = below(bytes.length);
    return bytes.subarray(start, start + below(2 ** below(17)));
  };
  let bytes = file;
  for (let edits = 1 + below(4); edits > 0; edits--) {
    // The start of a file decides how the rest is parsed, so it is mutated more often.
    const at = below(random() < 0.2 ? Math.min(bytes.length, 600) : bytes.length);
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    const edit = pick<() => Buffer[]>([
      () => [before],
      () => [after],
      () => [before, after.subarray(below(2 ** below(17)))],
      () => [before, stretch(bytes), after],
      () => [before, stretch(pick(others)), after],
      () => [
        before,
        Buffer.from(Array.from({ length: 1 + below(8) }, () => below(256))),
        after.subarray(below(8)),
      ],
      () => [before, Buffer.from(pick(TOKENS)), after],
      () => [before, Buffer.from(pick(TOKENS).repeat(2 ** below(17))), after],
    ]);
    bytes = Buffer.concat(edit());
  }
  return bytes;
}
