import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { writeSample } from '@regdata/sample';
import { PROJECT_ROOT, describeWithSharedData, readShared, scratchFolders } from '@regdata/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { expectAdditionsToEqualOneBuild, writeFaultyYears } from '../contracts/additions.js';
import { checksums, expectSuccess, readCsv, regdata, run } from '../regdata.js';
import { GovernmentHosts } from './government-hosts.js';

const scratch = scratchFolders();
const { volumes, ecfr } = writeFaultyYears(scratch());
const of = (...years) => volumes.filter((path) => years.some((year) => basename(path).includes(`-${year}-`)));
const yearsIn = (folder) => [
  ...new Set(readCsv(folder, 'out', 'metadata.csv').map(({ year }) => Number(year))),
];

async function built(...flags) {
  const folder = scratch();
  expectSuccess(await regdata(['build', ...flags, '--out', 'out'], folder));
  return folder;
}

async function expectSameAsBuildOf(folder, ...flags) {
  expect(checksums(join(folder, 'out'))).toEqual(checksums(join(await built(...flags), 'out')));
}

it.each([1, 2, 3])('ends with the bytes of one build, in the order of seed %i', (seed) =>
  expectAdditionsToEqualOneBuild(seed, scratch, regdata),
);

it('says which years it added, and which it revised and why', async () => {
  const folder = await built('--cfr', ...of(2021, 2022));
  const { stdout, stderr } = await regdata(['add', '--cfr', ...of(2023)], folder);
  expect(stdout).toMatch(
    /^Added 2023\.\nRevised 2022: smoothing now repairs 1 part, not 0\. Restrictions went from \d+ to \d+\.\n\n/,
  );
  expect([stdout.includes('only the store was updated'), stderr, yearsIn(folder)]).toEqual([
    true,
    '',
    [2021, 2022],
  ]);
  expect((await regdata(['add', '--cfr', ...of(2023), '--out', 'out'], folder)).stdout).toMatch(
    /^No year has changed/,
  );
  expect(yearsIn(folder)).toEqual([2021, 2022, 2023]);
});

it('replaces a volume by one of any name or format, and with --replace-years the whole year', async () => {
  const folder = await built('--cfr', ...of(2021, 2022));
  const other = join(scratch(), 'CFR-2021-title7-vol1.xml');
  writeFileSync(other, readFileSync(of(2023)[0], 'utf8').replaceAll('2023', '2021'));
  const { stdout } = await regdata(['add', '--cfr', other, '--out', 'out'], folder);
  expect(stdout).toContain('Revised 2021: 1 file added; 1 file replaced or dropped.');
  await expectSameAsBuildOf(folder, '--cfr', other, ...of(2021, 2022).slice(1));
  expectSuccess(await regdata(['add', '--cfr', other, '--replace-years', '--out', 'out'], folder));
  await expectSameAsBuildOf(folder, '--cfr', other, ...of(2022));
});

it('lists a file that it cannot read, until its volume is added', async () => {
  const [title7, ...others] = of(2024);
  const damaged = join(scratch(), basename(title7));
  writeFileSync(damaged, readFileSync(title7).subarray(0, 900));
  const folder = await built('--cfr', ...of(2023));
  const before = checksums(join(folder, 'out'));
  const args = ['add', '--cfr', damaged, ...others, '--out', 'out'];
  expect([(await regdata(args, folder)).status, checksums(join(folder, 'out'))]).toEqual([1, before]);
  expect((await regdata([...args, '--keep-going'], folder)).status).toBe(2);
  expect(readCsv(folder, 'out', 'coverage.csv')).toContainEqual(
    expect.objectContaining({ year: '2024', status: 'unread' }),
  );
  expectSuccess(await regdata(['add', '--cfr', title7, '--out', 'out'], folder));
  await expectSameAsBuildOf(folder, '--cfr', ...of(2023, 2024));
});

it('takes an eCFR by itself, and warns when a later year is smoothed against it', async () => {
  const folder = await built('--cfr', ...of(2024));
  expect(await regdata(['add', '--ecfr', ...ecfr], folder)).toMatchObject({ status: 0, stderr: '' });
  expect((await regdata(['add', '--cfr', ...of(2025), '--out', 'out'], folder)).stderr).toContain(
    'Warning: 2025 was smoothed against the eCFR that was stored with 2024',
  );
  await expectSameAsBuildOf(folder, '--cfr', ...of(2024, 2025), '--ecfr', ...ecfr);
});

it('refuses a store with no years, and leaves the dataset alone', async () => {
  const folder = await built('--cfr', ...of(2021));
  expect(
    await regdata(['add', '--cfr', ...of(2022), '--store', 'typo', '--out', 'out'], folder),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('typo: there is no published year to add to'),
  });
  expect(yearsIn(folder)).toEqual([2021]);
});

describe('after a build that replaced the series', () => {
  const model = [...writeSample(scratch()).rules, '--estimator', 'logit', '--c-values', '100'];

  it('is named by its warnings, and puts the series right', async () => {
    const folder = await built('--cfr', ...of(2021, 2022, 2023), ...model);
    const before = checksums(join(folder, 'out'));
    const { status, stderr } = await regdata(['build', '--cfr', ...of(2022), '--out', 'out'], folder);
    expect([status, ...stderr.trimEnd().split('\n')]).toEqual([
      0,
      'Warning: out no longer has 2021, 2023.',
      'Warning: 2022 was published with a model, and now has none.',
      expect.stringContaining('Warning: 2022 was published with 1 repaired part, and now has 0'),
      expect.stringContaining('use "regdata add"'),
    ]);

    // The years now disagree, and nothing says which is meant.
    expect(await regdata(['add', '--cfr', ...of(2024)], folder)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('2022 and 2023 differ in their model'),
    });
    const { stdout } = await regdata(['add', '--cfr', ...of(2022), '--out', 'out'], folder);
    expect(stdout).toContain("Revised 2022: it now has the other years' model and settings");
    expect(checksums(join(folder, 'out'))).toEqual(before);
  });
});

it('adds to a store of 37c9302, with its model', async () => {
  const folder = scratch();
  await run('tar', ['-xzf', join(PROJECT_ROOT, 'e2e', 'fixtures', 'format-1.tar.gz')], folder);
  expectSuccess(await regdata(['add', '--cfr', ...of(2024), '--store', 'store', '--out', 'out'], folder));
  expect(yearsIn(folder)).toEqual([2021, 2022, 2023, 2024]);
  const earlier = (...path) => readCsv(folder, ...path).filter(({ year }) => year !== '2024');
  expect(earlier('out', 'metadata.csv')).toEqual(earlier('expected', 'logit', 'metadata.csv'));
  expect(
    ['logit', 'forest'].map((model) => earlier('expected', model, 'naics_3digit_relevance.csv')),
  ).toContainEqual(earlier('out', 'naics_3digit_relevance.csv'));
});

describeWithSharedData('on real volumes', () => {
  it('keeps a repair whose earlier year is not supplied again', async () => {
    const inputs = scratch();
    const volume = (year, title) => {
      const path = join(inputs, `CFR-${year}-title${title}-vol1.xml`);
      writeFileSync(path, readShared(`cfr/annual-xml/2019/CFR-2019-title${title}-vol1.xml.gz`));
      return path;
    };
    const whole = (year) => [volume(year, 1), volume(year, 4)];
    const folder = await built('--cfr', ...whole(1991), volume(1992, 1), ...whole(1993), ...whole(1994));
    const { stdout } = await regdata(['add', '--cfr', ...whole(1995), '--out', 'out'], folder);
    expect(stdout).toMatch(/^Added 1995\.\n\n/);
    const { years } = JSON.parse(readFileSync(join(folder, 'out', 'datapackage.json'), 'utf8')).regdata;
    expect(years[1]).toMatchObject({ year: 1992, repairedParts: 18, restrictions: 1834 });
  });

  it('downloads the year to add', async () => {
    const hosts = await new GovernmentHosts().start();
    onTestFinished(() => hosts.stop());
    for (const year of [2019, 2020]) hosts.publishXml(year, 1);
    const fetching = (years) => ['--fetch', '--years', years, '--titles', '1', ...hosts.options];
    const folder = await built(...fetching('2019'));
    expectSuccess(await regdata(['add', ...fetching('2020'), '--out', 'out'], folder));
    await expectSameAsBuildOf(folder, ...fetching('2019-2020'));
  });
});
