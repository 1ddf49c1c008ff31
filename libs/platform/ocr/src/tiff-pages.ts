import { open } from 'node:fs/promises';
import { InputError, LIMITS } from '@regdata/domain';

const ENTRY_BYTES = 12;

/** A TIFF is a chain of directories, one a page. Tesseract can read any one of them, but cannot count them. */
export async function countTiffPages(path: string): Promise<number> {
  const file = await open(path);
  try {
    const bytesAt = async (position: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(length), position });
      if (bytesRead < length) throw new InputError('cut short: the TIFF ends before its last page');
      return buffer;
    };
    const isLittleEndian = (await bytesAt(0, 1)).toString() === 'I';
    const numberAt = async (position: number, length: number): Promise<number> =>
      (await bytesAt(position, length))[isLittleEndian ? 'readUIntLE' : 'readUIntBE'](0, length);
    let pages = 0;
    // The limit also ends a chain that loops.
    for (let at = await numberAt(4, 4); at !== 0 && pages <= LIMITS.scanPages; pages++)
      at = await numberAt(at + 2 + (await numberAt(at, 2)) * ENTRY_BYTES, 4);
    return pages;
  } finally {
    await file.close();
  }
}
