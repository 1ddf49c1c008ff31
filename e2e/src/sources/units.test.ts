import { describeWithSharedData, scratchFolders, sharedPath } from '@regdata/testing';
import { beforeAll, expect, it } from 'vitest';
import { expectSuccess, readCsv, regdata } from '../regdata.js';

const scratch = scratchFolders();
const COUNTS = ['words', 'shall', 'must', 'may not', 'required', 'prohibited', 'restrictions'];
const UNITS = ['part', 'section', 'subpart', 'chapter', 'title'];

function sums(rows, columns) {
  const totals = new Map();
  for (const row of rows) {
    const key = columns.map((column) => row[column]).join();
    totals.set(
      key,
      COUNTS.map((count, at) => Number(row[count]) + (totals.get(key)?.[at] ?? 0)),
    );
  }
  return totals;
}

describeWithSharedData('the units of all the real volumes', () => {
  const folder = scratch();
  const rows = {};
  beforeAll(async () => {
    const cfr = ['annual-xml', 'gpo-text', 'part-xml', 'ecfr-xml'].map((name) => sharedPath(`cfr/${name}`));
    for (const unit of UNITS) {
      expectSuccess(
        await regdata(
          ['build', ...(unit === 'part' ? ['--cfr', ...cfr] : []), '--unit', unit, '--out', unit],
          folder,
        ),
      );
      rows[unit] = readCsv(folder, unit, 'metadata.csv');
    }
  });
  const named = (unit, year, title, parts) =>
    rows[unit].filter(
      (row) => row.year === year && row.title === title && (parts?.includes(row.part) ?? true),
    );

  it.each(['section', 'subpart'])(
    "by %s add up, with the text outside them, to each part's counts",
    (unit) => {
      expect(rows[unit].length).toBeGreaterThan(3 * rows.part.length);
      expect(sums(rows[unit], ['year', 'title', 'part'])).toEqual(sums(rows.part, ['year', 'title', 'part']));
    },
  );

  it.each(['chapter', 'title'])("by %s add up to each title's", (unit) => {
    expect(sums(rows[unit], ['year', 'title'])).toEqual(sums(rows.part, ['year', 'title']));
  });

  it.each(['section', 'subpart'])("by %s are the same in GPO's text and in XML", (unit) => {
    const unamended = ['3', '7', '13', '15', '19', '21', '50', '54', '58', '60', '99'];
    const [text, xml] = ['2016', '2019'].map((year) =>
      sums(named(unit, year, '21', unamended), ['part', unit]),
    );
    expect(text.size).toBeGreaterThan(40);
    expect(text).toEqual(xml);
  });

  it('by section are the same in annual XML and in the eCFR, whose title 4 was last amended in 2018', () => {
    expect(sums(named('section', '2018', '4'), ['part', 'section'])).toEqual(
      sums(named('section', '2020', '4'), ['part', 'section']),
    );
  });

  it("give the river commissions' chapters RegData's published restrictions", () => {
    expect(
      named('chapter', '2019', '18')
        .slice(0, 3)
        .map((row) => `${row.chapter} ${row.restrictions}`),
    ).toEqual(['III 514', 'VI 392', 'VIII 362']);
  });

  it('keep apart subparts whose letters differ only in case, and join a section that spans volumes', () => {
    expect(named('subpart', '2019', '40', ['60']).map(({ subpart }) => subpart)).toEqual(
      expect.arrayContaining(['Cc', 'CC']),
    );
    expect(named('section', '2019', '50', ['17']).filter(({ section }) => section === '17.95')).toHaveLength(
      1,
    );
  });
});
