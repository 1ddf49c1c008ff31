import type { PartRef } from '@regdata/domain';
import { writeRelevance } from './byte-writer.js';
import { csvCells } from './csv.js';
import { type IndustryColumn, placeCells } from './rows.js';

/** The size of an output chunk. It is small enough to stay in the processor's cache while it is hashed and written. */
const CHUNK_BYTES = 1 << 18;
const LAST_CELL = '0.000000\n';

/** Plain data, which is quick to send to another thread. */
export interface RelevanceRows {
  /** The CSV cells that identify each part and each industry, with a comma after every cell. */
  readonly parts: readonly string[];
  readonly industries: readonly string[];
  /** The relevance in millionths, indexed by industry and then by part. */
  readonly millionths: Uint32Array;
}

export function partCells(year: number, part: PartRef): string {
  return `${csvCells([year, ...placeCells(part)])},`;
}

export function industryCells({ code, name }: IndustryColumn): string {
  return `${csvCells([code, name])},`;
}

/**
 * Formats relevance rows as CSV. These files run to hundreds of millions of rows, so each part's rows are made by
 * overwriting a template: the rows of the last part whose identifying cells had the same length. Each chunk is valid
 * only until the next is requested.
 */
export function* relevanceChunks({ parts, industries, millionths }: RelevanceRows): Generator<Uint8Array> {
  const templates = new Map<number, RowTemplate>();
  const chunk = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  let length = 0;
  for (const [at, part] of industries.length > 0 ? parts.entries() : []) {
    const cells = Buffer.from(part);
    const template = templates.get(cells.length) ?? new RowTemplate(part, industries);
    templates.set(cells.length, template);
    const rows = template.filledIn(cells, millionths, at, parts.length);
    if (length > 0 && length + rows.length > chunk.length) {
      yield chunk.subarray(0, length);
      length = 0;
    }
    if (rows.length > chunk.length) yield rows;
    else length += rows.copy(chunk, length);
  }
  yield chunk.subarray(0, length);
}

class RowTemplate {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly rowBytes: Int32Array;

  constructor(part: string, industries: readonly string[]) {
    const rows = industries.map((industry) => part + industry + LAST_CELL);
    this.bytes = Buffer.from(rows.join(''));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.rowBytes = Int32Array.from(rows, (row) => Buffer.byteLength(row));
  }

  /** Fills in one part's cells and relevance. Row `n` gets the relevance `millionths[first + n * step]`. */
  filledIn(cells: Buffer, millionths: Uint32Array, first: number, step: number): Buffer {
    const { bytes, view, rowBytes } = this;
    let from = 0;
    while (from < cells.length && bytes[from] === cells[from]) from++;
    let to = cells.length;
    while (to > from && bytes[to - 1] === cells[to - 1]) to--;
    for (let row = 0, at = 0; row < rowBytes.length; row++) {
      for (let place = from; place < to; place++) bytes[at + place] = cells[place]!;
      at += rowBytes[row]!;
      writeRelevance(view, at - LAST_CELL.length, millionths[first + row * step]!);
    }
    return bytes;
  }
}
