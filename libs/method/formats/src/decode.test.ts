import { gzipSync } from 'node:zlib';
import { chunkSizes, inChunks, seeded } from '@regdata/testing';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { readText } from './index.js';

const TEXT = 'The “café” rule—§ 1.1 costs €5\r\n'.repeat(6);

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16LE with a mark', iconv.encode(TEXT, 'utf-16le', { addBOM: true })],
  ['UTF-16BE with a mark', iconv.encode(TEXT, 'utf-16be', { addBOM: true })],
  ['UTF-16LE', iconv.encode(TEXT, 'utf-16le')],
  ['Windows-1252', iconv.encode(TEXT, 'windows-1252')],
  ['gzip', gzipSync(TEXT)],
  ['two gzip members', Buffer.concat([gzipSync(TEXT.slice(0, 9)), gzipSync(TEXT.slice(9))])],
])('reads %s in any chunks', async (_name, bytes) => {
  await fc.assert(
    fc.asyncProperty(chunkSizes(), async (sizes) => {
      expect(await readText(inChunks(bytes, sizes))).toBe(TEXT);
    }),
    seeded(20),
  );
});

it('decodes arbitrary bytes alike in any chunks', async () => {
  const byte = fc.oneof(
    fc.integer({ min: 0, max: 255 }),
    fc.constantFrom(0xe2, 0x80, 0x94, 0xc3, 0xa9, 0xf0, 0x9f),
  );
  await fc.assert(
    fc.asyncProperty(fc.array(byte, { maxLength: 40, size: 'max' }), chunkSizes(), async (tail, sizes) => {
      const bytes = Buffer.from([...Buffer.from('text'.repeat(20)), ...tail]);
      expect(await readText(inChunks(bytes, sizes))).toBe(await readText([bytes]));
    }),
    seeded(500),
  );
});

it.each([
  ['windows-1251', 'windows-1251', 'закон'],
  ['ISO-8859-1', 'utf-8', 'café'],
])('reads XML that declares %s and is in %s', async (declared, actual, word) => {
  const xml = `<?xml version="1.0" encoding="${declared}"?><P>${word}</P>`;
  expect(await readText(inChunks(iconv.encode(xml, actual), [3]))).toBe(xml);
});

it('drops NUL bytes and soft hyphens without splitting the word', async () => {
  expect(await readText(inChunks('pro\xadhib\0ited'))).toBe('prohibited');
});

it('says when gzip data is cut short or damaged', async () => {
  const bytes = gzipSync(TEXT.repeat(50));
  await expect(readText([bytes.subarray(0, -9)])).rejects.toThrow('cut short');
  bytes[bytes.length - 6] ^= 1;
  await expect(readText([bytes])).rejects.toThrow('damaged gzip');
});
