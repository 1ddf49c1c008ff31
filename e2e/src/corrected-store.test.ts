import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, scratchFolders } from '@regdata/testing';
import { parse } from 'csv-parse/sync';
import { expect, it, onTestFinished } from 'vitest';
import { get } from './contracts/series.js';
import { serve } from './reading/served.js';
import { expectSuccess, readCsv, regdata, run } from './regdata.js';

const scratch = scratchFolders();

// The release at 37c9302 built this store from two invented volumes of title 33. It filed them under title 1, and made a
// part of the heading "Parts 10-19". The archive is never rebuilt.
it.each([
  ['from its files', ['--cfr', 'cfr/CFR-2019-title33-vol1.xml']],
  ['from the store alone', ['--year', '2019', '--unit', 'part']],
])(
  'corrects a year that a release misread, %s, and still gives its earlier revision',
  async (_name, flags) => {
    const folder = scratch();
    await run('tar', ['-xzf', join(PROJECT_ROOT, 'e2e', 'fixtures', 'misread-1.tar.gz')], folder);
    const { url, daemon } = await serve(folder, '--store', 'store');
    onTestFinished(() => daemon.stop());
    const textOf = async (path) => (await get(`${url}/v1/${path}`)).text();
    const { revision } = JSON.parse(await textOf('series/total'));

    expectSuccess(await regdata(['build', ...flags, '--store', 'store', '--out', 'out'], folder));
    expect(readCsv(folder, 'out', 'metadata.csv')).toMatchObject([
      { year: '2019', title: '33', part: '17', restrictions: '1' },
    ]);

    for (const name of ['metadata.csv', 'coverage.csv'])
      expect(await textOf(`bundles/${revision}/${name}`)).toBe(
        readFileSync(join(folder, 'expected', name), 'utf8'),
      );
    expect(await textOf(`parts/1/17/text?year=2019&format=text&revision=${revision}`)).toContain(
      'a dock by 2019',
    );

    // The parser refuses rows of unequal length.
    const filesRead = async () =>
      parse(await textOf('bundles/latest/coverage.csv'), { columns: true }).flatMap(
        ({ status, year, title, words }) => (status === 'read' ? [[year, title, words]] : []),
      );
    await expect.poll(filesRead, { timeout: 30_000 }).toEqual([
      ['2018', '1', ''],
      ['2019', '33', ''],
    ]);
  },
);

it('finds the section that the release lost in an unclosed note, though the text is the same', async () => {
  const folder = scratch();
  await run('tar', ['-xzf', join(PROJECT_ROOT, 'e2e', 'fixtures', 'misread-1.tar.gz')], folder);
  expectSuccess(await regdata(['build', '--unit', 'section', '--store', 'sections', '--out', 'out'], folder));
  expect(readCsv(folder, 'out', 'metadata.csv').map(({ section }) => section)).toEqual(['', '17.1', '17.2']);
});
