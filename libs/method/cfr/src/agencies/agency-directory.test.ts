import { collect, describeWithSharedData, readShared } from '@regdata/testing';
import { beforeAll, describe, expect, it } from 'vitest';
import { AgencyDirectory, parseOmbList, readVolume } from '../index.js';
import { departmentNamedIn } from './departments.js';

describe('the source of an agency', () => {
  const table = (year, ...chapters) => ({
    year,
    index: {
      revised: '',
      nested: [],
      chapters: chapters.map(([label, name, firstPart, lastPart]) => ({
        title: 1,
        label,
        name,
        firstPart,
        lastPart,
      })),
    },
  });
  const directory = new AgencyDirectory(
    2000,
    [table(2000, ['I', 'Own', 1, 9]), table(2001, ['I', 'Later', 1, 19])],
    null,
  );

  it.each([
    ['5', null, 'Own', []],
    ['15', { label: 'I', name: 'Heading' }, 'Own', []],
    ['15', null, 'Later', ['note']],
    ['25', { label: 'II', name: 'Heading' }, 'Heading', ['note']],
    ['25', null, '', ['no_agency']],
  ])('part %s under %j is %j', (part, division, agency, statuses) => {
    const { attribution, coverage } = directory.attribute({ title: 1, part, division });
    expect([attribution.agency, coverage.map(({ status }) => status)]).toEqual([agency, statuses]);
  });
});

it.each([
  ['Minority Business Development Agency', { agencyId: 640, department: 'Department of Commerce' }],
  ['General', { agencyId: 2300, department: '' }],
])('places the chapter %j by what OMB and the list of agencies say', (name, expected) => {
  const index = {
    revised: '',
    chapters: [{ title: 1, label: 'I', name, firstPart: 1, lastPart: 9 }],
    nested: [{ name: 'General', parent: 'General Services Administration', title: 1, label: 'I' }],
  };
  const omb = parseOmbList(`Agency Name,Bureau Name,Agency Code,Bureau Code
Department of Commerce,Minority Business Development Agency,6,40
General Services Administration,Real Property Activities,23,5`);
  const directory = new AgencyDirectory(2019, [{ year: 2019, index }], omb);
  expect(directory.attribute({ title: 1, part: '1', division: null }).attribution).toMatchObject({
    agency: name,
    ...expected,
  });
});

it.each([
  ['Housing and Urban Development', 'Department of Housing and Urban Development'],
  ['Agriculture, Department of', 'Department of Agriculture'],
  ['Interior Department', 'Department of the Interior'],
  ['Office of the Secretary of Treasury', 'Department of the Treasury'],
  ['Corps of Engineers, Department of the Army', 'Department of Defense'],
  [
    'Public Health Service, Department of Health, Education and Welfare',
    'Department of Health, Education, and Welfare',
  ],
  ['Department of Justice and Department of State', 'Department of Justice'],
  ['National Labor Relations Board', null],
  ['Interstate Commerce Commission', null],
])('finds the department in %s', (name, department) => expect(departmentNamedIn(name)).toBe(department));

describe("OMB's list", () => {
  it('is read as a spreadsheet saves it', () => {
    expect(
      parseOmbList('Codes;;;\r\n;;;\r\nbureau code;Agency Name;Bureau Name;Agency Code\r\n5;"A; B";C;9\r\n'),
    ).toEqual([{ agencyName: 'A; B', bureauName: 'C', agencyCode: 9, bureauCode: 5 }]);
  });

  it('is refused with the line and the value', () => {
    expect(() => parseOmbList('Agency Name,Bureau Name,Agency Code,Bureau Code\nA,B,9,x')).toThrow(
      'line 2: "x"',
    );
    expect(() => parseOmbList('a,b\n1,2')).toThrow("not OMB's list");
  });
});

describeWithSharedData('real agency tables', () => {
  describe.each([
    ['cfr/annual-xml/2019/CFR-2019-title4-vol1.xml.gz', { format: 'annual-xml', title: 4 }],
    ['cfr/gpo-text/CFR-2016-title21-vol1.txt.gz', { format: 'gpo-text', title: 21 }],
  ])('%s', (path, volume) => {
    let directory;
    beforeAll(async () => {
      const { index } = (await collect(readVolume([readShared(path)], volume))).find(
        ({ kind }) => kind === 'agencies',
      );
      directory = new AgencyDirectory(
        1,
        [{ year: 1, index }],
        parseOmbList(readShared('reference/omb_bureau_codes.csv').toString()),
      );
    });

    it.each([
      [
        21,
        '101',
        'Food and Drug Administration, Department of Health and Human Services',
        910,
        'Health and Human Services',
        9,
      ],
      [26, '602', 'Internal Revenue Service, Department of the Treasury', 1545, 'the Treasury', 15],
      [7, '15f', 'Office of the Secretary of Agriculture', 503, 'Agriculture', 5],
      [41, '50-201', 'Public Contracts, Department of Labor', null, 'Labor', 12],
      [
        41,
        '51-99',
        'Committee for Purchase From People Who Are Blind or Severely Disabled',
        33800,
        null,
        338,
      ],
      [40, '60', 'Environmental Protection Agency', 2000, null, 20],
      [18, '401', 'Delaware River Basin Commission', null, null, null],
      [32, '1280', 'Defense Logistics Agency', null, 'Defense', 7],
      [7, '3400', 'National Institute of Food and Agriculture', 520, 'Agriculture', 5],
      [
        50,
        '222',
        'National Marine Fisheries Service, National Oceanic and Atmospheric Administration, Department of Commerce',
        648,
        'Commerce',
        6,
      ],
      [
        2,
        '3603',
        'Office of National Drug Control Policy, Executive Office of the President',
        10060,
        null,
        100,
      ],
    ])('attributes %i CFR %s', (title, part, agency, agencyId, department, departmentId) => {
      expect(directory.attribute({ title, part, division: null }).attribution).toEqual({
        agency,
        agencyId,
        departmentId,
        department: department ? `Department of ${department}` : '',
      });
    });
  });
});
