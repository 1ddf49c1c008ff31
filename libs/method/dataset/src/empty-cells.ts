const [QUOTE, LINE_FEED] = [0x22, 0x0a];

/** Gives each record of a CSV file `count` more cells, all empty. A quoted cell may hold line breaks. */
export async function* withEmptyCells(
  content: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
  count: number,
): AsyncGenerator<Uint8Array> {
  const commas = Buffer.from(','.repeat(count));
  let isQuoted = false;
  for await (const chunk of content) {
    const bytes = Buffer.from(chunk);
    const pieces: Buffer[] = [];
    let start = 0;
    for (const [at, byte] of bytes.entries()) {
      if (byte === QUOTE) isQuoted = !isQuoted;
      if (byte === LINE_FEED && !isQuoted) pieces.push(bytes.subarray(start, (start = at)), commas);
    }
    yield Buffer.concat([...pieces, bytes.subarray(start)]);
  }
}
