import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithSharedData, scratchFolders, sharedPath } from '@regdata/testing';
import { beforeAll, expect, it } from 'vitest';
import { expectSuccess, readCsv, regdata, zipOf } from './regdata.js';

const scratch = scratchFolders();

const part = (number) =>
  `<PART><HD>PART ${number}—DOCKS</HD><SECTION><SECTNO>§ ${number}.1</SECTNO><P>${'An owner must comply. '.repeat(9)}</P></SECTION></PART>`;
const volume = (scope, body, title = 9) =>
  `<CFRDOC><FMTR><TITLENUM>Title ${title}</TITLENUM><PARTS>${scope}</PARTS></FMTR>${body && `<TITLE><CHAPTER>${body}</CHAPTER></TITLE>`}</CFRDOC>`;

async function build(files, ...flags) {
  const folder = scratch();
  mkdirSync(join(folder, 'cfr'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, 'cfr', name), content);
  const ended = await regdata(['build', '--cfr', 'cfr', '--out', 'out', ...flags], folder);
  const rowsOf = (name) => readCsv(folder, 'out', name).filter(({ title }) => title === '9');
  return { ...ended, folder, rowsOf };
}

it.each([
  [
    "a part outside its cover's range",
    volume('Parts 1 to 9', part(1) + part(17)),
    'CFR-2019-title9-vol1.xml',
    '17',
    '41',
    '9',
  ],
  [
    'a name that its cover contradicts',
    volume('Parts 1 to End', part(1) + part(2)),
    'CFR-2019-title8-vol1.xml',
    '',
    '82',
    '18',
  ],
])(
  'lists %s with what is at stake, and with --strict publishes nothing',
  async (_name, xml, name, number, words, restrictions) => {
    const lenient = await build({ [name]: xml });
    expect(lenient.stdout).toContain(
      `1 place, which may be miscounted: ${words} words and ${restrictions} restrictions`,
    );
    expect(lenient.rowsOf('coverage.csv').filter(({ status }) => status === 'disagreement')).toMatchObject([
      { part: number, words, restrictions },
    ]);

    const { status, stderr, folder } = await build({ [name]: xml }, '--strict');
    expect([status, stderr, existsSync(join(folder, 'out', 'metadata.csv'))]).toEqual([
      1,
      expect.stringContaining(name),
      false,
    ]);
    expect((await regdata(['status'], folder)).stdout).not.toMatch(/^2019 +published/m);
  },
);

it('takes a volume with no body for a gap, which smoothing fills', async () => {
  const files = {};
  for (const year of [2008, 2009, 2010]) {
    files[`CFR-${year}-title9-vol1.xml`] = volume('Parts 1 to 16', part(1));
    // The years around it need not agree, as they must for a part that a supplied volume lacks.
    files[`CFR-${year}-title9-vol2.xml`] = volume(
      'Parts 17 to End',
      year === 2009 ? '' : part(17).replace('comply.', 'comply. '.repeat(year === 2010 ? 99 : 1)),
    );
  }
  const { rowsOf } = await build(files);
  expect(rowsOf('coverage.csv').filter(({ status }) => status === 'missing')).toMatchObject([
    { year: '2009', volume: '2' },
  ]);
  expect(rowsOf('smoothing.csv')).toMatchObject([{ year: '2009', part: '17', fault: 'missing' }]);
});

const granule = (year) =>
  `<CFRGRANULE><FDSYS><CFRTITLE>9</CFRTITLE><VOL>1</VOL><DATE>${year}-01-01</DATE></FDSYS>${part(1)}</CFRGRANULE>`;

it('does not take a single part for a whole title', async () => {
  const { rowsOf } = await build({ 'a.xml': granule(2016) }, '--strict');
  expect(rowsOf('coverage.csv')).toContainEqual(
    expect.objectContaining({ status: 'missing', detail: expect.stringContaining('not known to be whole') }),
  );
});

it.each([
  [
    'one --year for files of several',
    { 'a.xml': granule(2005), 'b.xml': granule(2016) },
    /a\.xml is from 2005 and b\.xml is from 2016/,
  ],
  [
    'XML without its tags',
    {
      'CFR-2016-title9-vol1.txt': volume(
        'Parts 1 to End',
        part(1).replace('comply', 'comply '.repeat(99)),
      ).replace(/<[^>]*>/g, '\n'),
    },
    /supply the XML itself/,
  ],
  [
    'a paragraph over the limit',
    {
      'CFR-2016-title9-vol1.xml': volume(
        'Parts 1 to End',
        part(1).replace('comply', 'comply '.repeat(1_500_000)),
      ),
    },
    /one paragraph passes the limit/,
  ],
])('refuses %s', async (_name, files, cause) => {
  expect(await build(files, '--year', '2016')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(cause),
  });
});

it('reads one copy of the volume in a package from govinfo', async () => {
  const name = 'CFR-2019-title9-vol1';
  const entries = {
    [`xml/${name}.xml`]: volume('Parts 1 to End', part(1)),
    [`xml/${name}-sec1-1.xml`]: '<CFRGRANULE><FDSYS></FDSYS><SECTION/></CFRGRANULE>',
    [`pdf/${name}.pdf`]: '%PDF-1.4',
    ...Object.fromEntries(['mods', 'premis', 'dip'].map((record) => [`${record}.xml`, `<${record}/>`])),
  };
  const zip = await zipOf(Object.entries(entries).map(([path, content]) => [`${name}/${path}`, content]));
  const built = await build({ [`${name}.zip`]: zip });
  expectSuccess(built);
  expect(built.rowsOf('metadata.csv')).toMatchObject([{ part: '1', restrictions: '9' }]);
});

describeWithSharedData('all the real volumes of 2019', () => {
  let metadata, coverage;
  const rowsOf = (rows, title) => rows.filter((row) => row.title === String(title));
  const withStatus = (wanted) => coverage.filter(({ status }) => status === wanted);

  beforeAll(async () => {
    const folder = scratch();
    const volumes = ['cfr', 'cfr-more'].map((set) => sharedPath(`${set}/annual-xml/2019`));
    expectSuccess(
      await regdata(
        ['build', '--cfr', ...volumes, '--omb', sharedPath('reference/omb_bureau_codes.csv'), '--out', 'out'],
        folder,
      ),
    );
    [metadata, coverage] = ['metadata.csv', 'coverage.csv'].map((name) => readCsv(folder, 'out', name));
  });

  it('disagree with themselves in under 1% of parts, and never as a whole', () => {
    const places = new Set(withStatus('disagreement').map(({ title, part }) => `${title} ${part}`));
    expect(places.size).toBeLessThan(metadata.length / 100);
    expect(withStatus('disagreement').filter(({ part }) => part === '')).toEqual([]);
  });

  it('have the parts that they print, each in its own title', () => {
    expect(rowsOf(metadata, 1).find(({ part }) => part === '17').words).toBe('859');
    expect(rowsOf(metadata, 29).map(({ part }) => part)).toContain('1920');
    expect(metadata.filter(({ title, part }) => title !== '41' && part.includes('-'))).toEqual([]);
  });

  it('list the appendices of 48 CFR chapter 2, and the reprints of 12 CFR 1005', () => {
    expect(rowsOf(withStatus('uncounted'), 48)).toMatchObject([{ restrictions: '270' }]);
    expect(rowsOf(withStatus('not_in_force'), 12)).toContainEqual(
      expect.objectContaining({ part: '1005', restrictions: '1016' }),
    );
  });

  it('give an id to the chapters that are named for topics', () => {
    expect(
      rowsOf(metadata, 41).filter(
        ({ part, agency_id }) => /^(101|102|30\d)-/.test(part) && agency_id !== '2300',
      ),
    ).toEqual([]);
  });
});
