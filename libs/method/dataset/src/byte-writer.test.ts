import { expect, it } from 'vitest';
import { writeRelevance } from './byte-writer.js';

it('writes every relevance as its six decimals', () => {
  const bytes = Buffer.alloc(8);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const wrong = [];
  for (let millionths = 0; millionths <= 1e6; millionths++) {
    writeRelevance(view, 0, millionths);
    if (bytes.toString() !== (millionths / 1e6).toFixed(6)) wrong.push(millionths);
  }
  expect(wrong).toEqual([]);
});
