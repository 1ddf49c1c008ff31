import { sha256 } from '@regdata/domain';
import { asAnnualXml, asEcfrXml, asGpoText, sampleVolume } from '@regdata/sample';
import { collect, inChunks } from '@regdata/testing';
import { describe, expect, it } from 'vitest';
import { assembleParts, declareEditions, identifyVolume, missingVolumes, readVolume } from './index.js';

async function split(name, content) {
  const volume = {
    ...(await identifyVolume(inChunks(content), name)),
    source: { id: sha256(content), name, bytes: content.length },
  };
  const parts = (await collect(readVolume(inChunks(content), volume))).filter(({ kind }) => kind === 'part');
  const pieces = parts.map(({ text, ...piece }) => ({
    ...piece,
    segment: { id: sha256(text), pack: name, offset: 0, length: text.length },
  }));
  return { volume, split: { pieces, notes: [], agencyIndexId: null } };
}

async function assembled(files) {
  const { parts, coverage } = assembleParts(
    await Promise.all(Object.entries(files).map(([name, content]) => split(name, content))),
  );
  return {
    origins: parts.map(({ part, segments }) => `${part}: ${segments.map(({ pack }) => pack).join(' + ')}`),
    coverage,
  };
}

const VOLUME = sampleVolume(2023, 7);
const XML = asAnnualXml(VOLUME);
const continuation = (scope, section) =>
  `<CFRDOC><FMTR><TITLENUM>Title 26</TITLENUM><PARTS>${scope}</PARTS><REVISED>2019</REVISED></FMTR>
   <PART><HD>PART 1—TAXES</HD><SECTION><SECTNO>§ ${section}</SECTNO></SECTION></PART></CFRDOC>`;

it('joins a part across volumes, in their order', async () => {
  const { origins } = await assembled({
    'CFR-2019-title26-vol10': continuation('b', '1.900'),
    'CFR-2019-title26-vol2': continuation('a', '1.61'),
  });
  expect(origins).toEqual(['1: CFR-2019-title26-vol2 + CFR-2019-title26-vol10']);
});

it('tells renamed volumes apart by their covers', async () => {
  const { origins } = await assembled({
    a: continuation('Part 1 (§§ 1.0 to 1.60)', '1.0'),
    b: continuation('Part 1 (§§ 1.61 to 1.139)', '1.61'),
  });
  expect(origins).toEqual(['1: a + b']);
});

it("counts a volume once when it comes in several formats, preferring the guide's", async () => {
  const { origins, coverage } = await assembled({
    ecfr: asEcfrXml(VOLUME),
    xml: XML,
    copy: XML,
    text: asGpoText(VOLUME),
  });
  expect(origins).toEqual(['10: text', '120: text']);
  expect(coverage.filter(({ status }) => status === 'duplicate').map(({ file }) => file)).toEqual([
    'copy',
    'xml',
    'ecfr',
  ]);
});

it.each([
  ['its TITLE element', XML.replace(/<TITLE>[^]*<\/TITLE>/, '$&$&')],
  ['all inside its root', XML.replace(/<FMTR>[^]*<\/BMTR>/, '$&$&')],
  ['the whole document', XML + XML],
  [
    'its parts with small differences',
    XML.replace(/<TITLE>[^]*<\/TITLE>/, (body) => body + body.replaceAll('Duty', 'Task')),
  ],
  ['its text', asGpoText(VOLUME).repeat(2)],
])('counts a body once when a file repeats %s', async (_what, content) => {
  const { origins, coverage } = await assembled({ file: content });
  expect(origins).toEqual(['10: file', '120: file']);
  expect(coverage.map(({ detail }) => detail)).toContain(
    'Parts printed twice in this file, and counted once: 2.',
  );
});

describe('missing volumes', () => {
  const index = { chapters: [{ title: 1 }, { title: 7 }] };
  const missing = (volumes, unread = []) =>
    missingVolumes({ volumes, unread }, index).map(({ title, volume }) => `${title} ${volume ?? 'all'}`);

  it('are the absent titles, the gaps, and what follows a cover without "End"', () => {
    expect(missing([{ title: 7, volume: 3, scope: 'Parts 53 to 209' }])).toEqual([
      '1 all',
      '7 1',
      '7 2',
      '7 4',
    ]);
  });

  it('leave out a finished title and what is unread', () => {
    const volumes = [
      { title: 1, volume: 1, scope: null },
      { title: 7, volume: 2, scope: 'Part 2000 to End' },
    ];
    expect(missing(volumes, [{ title: 7, volume: 1 }])).toEqual([]);
  });
});

it('declares editions that do not depend on the order of files, each with its nearest lenders', () => {
  const volumes = [
    [1997, 'part-xml'],
    [2011, 'annual-xml'],
    [2016, 'gpo-text'],
    [2015, 'ecfr-xml'],
  ].map(([year, format]) => ({
    year,
    format,
    title: 1,
    source: { id: `${year}`, name: `${year}` },
  }));
  const declare = (list) => declareEditions({ volumes: list, unread: [], modelId: null, ombId: null });
  expect(
    declare(volumes).map(({ year, lenders }) => [year, ...lenders.map((lender) => lender.year)]),
  ).toEqual([
    [1997, 2011, 2016],
    [2011, 2016],
    [2015, 2016, 2011],
    [2016, 2011],
  ]);
  expect(declare(volumes.toReversed())).toEqual(declare(volumes));
});
