import { allocateFresh } from './allocate.js';

const LINE_FEED = 0x0a;

/** Undecoded text: a range of UTF-8 bytes in a buffer. In that buffer, a line feed follows the range. */
export class Utf8Text {
  constructor(
    readonly bytes: Buffer,
    readonly start: number,
    readonly end: number,
  ) {}

  toString(): string {
    return this.bytes.toString('utf8', this.start, this.end);
  }
}

/** Joins lines into UTF-8 with line feeds between them. Lines that are adjacent in one buffer are copied together. */
export function joinLines(lines: readonly (string | Utf8Text)[], allocate = allocateFresh): Buffer {
  let size = 0;
  for (const line of lines)
    size += 1 + (typeof line === 'string' ? Buffer.byteLength(line) : line.end - line.start);
  const joined = allocate(size);
  for (let at = 0, length = 0; at < lines.length; joined[length++] = LINE_FEED) {
    const first = lines[at++]!;
    if (typeof first === 'string') {
      length += joined.write(first, length);
      continue;
    }
    let { end } = first;
    for (
      let next;
      typeof (next = lines[at]) === 'object' && next.bytes === first.bytes && next.start === end + 1;
      at++
    )
      end = next.end;
    length += first.bytes.copy(joined, length, first.start, end);
  }
  return joined.subarray(0, -1);
}
