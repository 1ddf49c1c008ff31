import { createHash } from 'node:crypto';
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { outcomeOf, sha256 } from '@regdata/domain';
import { headOf } from '@regdata/formats';
import {
  collect,
  describeWithSharedData,
  mutate,
  readShared,
  scratchFolders,
  seededRandom,
} from '@regdata/testing';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ZipFile } from 'yazl';
import { FileFinder } from './find-files.js';
import { groupPages } from './page-groups.js';

const scratch = scratchFolders();

const zipOf = (...contents) => {
  const zip = new ZipFile();
  for (const [at, content] of contents.entries())
    zip.addBuffer(content, `file ${at}`, { mtime: new Date(2020, 0), forceDosTimestamp: true });
  zip.end();
  return buffer(zip.outputStream);
};

describeWithSharedData('a damaged zip within a zip', () => {
  it('gives each file whole, or a named error', async () => {
    const part = readShared('cfr/part-xml/CFR-1997-title11-vol1-part1.xml.gz');
    const [inner, path] = [await zipOf(part, part), join(scratch(), 'a.zip')];
    const causes = new Set();
    for (let round = 0; round < 150; round++) {
      const random = seededRandom(round);
      const [head, damaged] = [
        inner.subarray(0, 4),
        (zip) => Buffer.concat([head, mutate(zip.subarray(4), random)]),
      ];
      writeFileSync(path, round % 2 ? damaged(await zipOf(inner, part)) : await zipOf(damaged(inner), part));
      const finder = new FileFinder([]);
      const found = await outcomeOf(() => finder.find([path]));
      for (const file of found.value ?? []) {
        const { cause, value } = await outcomeOf(async () => Buffer.concat(await collect(file.open())));
        expect(value?.equals(part) ?? true, `round ${round}`).toBe(true);
        causes.add(cause);
      }
      finder.close();
    }
    expect(causes.size).toBeGreaterThan(3);
  });
});

it("reads a zip's files whole while others are opened for their first bytes and dropped", async () => {
  const noise = (seed) => createHash('shake256', { outputLength: 600_000 }).update(seed).digest('hex');
  const contents = [...'abcdef'].map((seed) => Buffer.from(noise(seed)));
  const path = join(scratch(), 'a.zip');
  writeFileSync(path, await zipOf(...contents, Buffer.alloc(0)));
  const finder = new FileFinder([]);
  onTestFinished(() => finder.close());
  const read = (await finder.find([path])).map(async (file) => {
    for (let times = 0; times < 5; times++) await headOf(file.open(), 64);
    return sha256(Buffer.concat(await collect(file.open())));
  });
  expect(await Promise.all(read)).toEqual([...contents, ''].map(sha256));
});

it.each([
  ['size', 24, -1, 'it is larger than the archive states'],
  ['size', 24, 1, 'it is smaller than the archive states'],
  ['packed size', 20, -2, 'unexpected end of file'],
  ['checksum', 16, 1, 'its checksum is wrong'],
  ['method', 10, 1, 'it is packed by method 9'],
])("refuses a zip's file, small or large, whose %s is not as listed", async (_field, offset, step, cause) => {
  for (const size of [100, 2_000_000]) {
    const [zip, path] = [await zipOf(Buffer.alloc(size, 'a')), join(scratch(), 'a.zip')];
    zip[zip.indexOf('PK\x01\x02') + offset] += step;
    writeFileSync(path, zip);
    const finder = new FileFinder([]);
    onTestFinished(() => finder.close());
    const [file] = await finder.find([path]);
    expect((await outcomeOf(() => collect(file.open()))).cause).toContain(cause);
  }
});

it('stamps each file that has settled, and anew after a change that keeps its size and time', async () => {
  const folder = scratch();
  const write = async (text) => {
    const contents = { 'a.txt': text, 'b.zip': await zipOf(Buffer.from(text), Buffer.from(text)) };
    for (const [name, content] of Object.entries(contents)) {
      writeFileSync(join(folder, name), content);
      utimesSync(join(folder, name), 1e9, 1e9);
    }
  };
  const stampsAt = async (time) => {
    vi.setSystemTime(time);
    const finder = new FileFinder([]);
    const files = await finder.find([folder]);
    finder.close();
    return files.map(({ stamp }) => stamp);
  };
  onTestFinished(() => vi.useRealTimers());
  const [start, later] = [Date.now(), Date.now() + 3_600_000];
  await write('shall');
  expect(await stampsAt(start)).toEqual([undefined, undefined, undefined]);
  const first = await stampsAt(later);
  expect(await stampsAt(later)).toEqual(first);
  // Past the tick of the file system's clock.
  await setTimeout(50);
  await write('shell');
  expect(new Set([...first, ...(await stampsAt(later))]).size).toBe(6);
});

it.each([
  [['s/CFR-1975-title7-vol1-page10.png', 's/CFR-1975-title7-vol1-page9.png'], ['CFR-1975-title7-vol1: 9 10']],
  [['CFR-1975-title7-vol2/0001.tif', 'CFR-1975-title7-vol2/0002.tif'], ['CFR-1975-title7-vol2: 0001 0002']],
  [
    ['s/CFR-1975-title7-vol1.tif', 's/CFR-1975-title7-vol2.tif'],
    ['CFR-1975-title7-vol1.tif: 1', 'CFR-1975-title7-vol2.tif: 2'],
  ],
  [
    ['s/cfr1994077-T24CIP10.pdf', 's/cfr1994077-T24CIP11.pdf'],
    ['cfr1994077-T24CIP10.pdf: 10', 'cfr1994077-T24CIP11.pdf: 11'],
  ],
  [
    ['s/1975.pdf', 's/1976.pdf'],
    ['1975.pdf: 1975', '1976.pdf: 1976'],
  ],
  [['s/page 1.pdf', 's/page 2.pdf'], ['s: 1 2']],
])('takes %j for the volumes %j', async (paths, volumes) => {
  const folder = scratch();
  const signatures = { png: '\x89PNG\r\n\x1a\n', tif: 'II*\0', pdf: '%PDF-' };
  for (const path of paths) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), signatures[path.slice(-3)], 'latin1');
  }
  const grouped = await groupPages(await new FileFinder([]).find([folder]));
  expect(
    grouped.map(
      ({ name, files }) => `${name}: ${files.map((file) => /(\d+)\.\w+$/.exec(file.name)[1]).join(' ')}`,
    ),
  ).toEqual(volumes);
});
