import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembleParts, identifyVolume, readVolume, smooth } from '@regdata/cfr';
import { sha256 } from '@regdata/domain';
import { writeSample } from '@regdata/sample';
import {
  collect,
  describeWithSharedData,
  readShared,
  scratchFolders,
  seededRandom,
  sharedPath,
} from '@regdata/testing';
import { TermCounter } from '@regdata/text';
import { beforeAll, describe, expect, it } from 'vitest';
import { expectSuccess, readCsv, regdata } from '../regdata.js';

const scratch = scratchFolders();
const counter = new TermCounter([]);
const TRIALS = 250;
const PATENT_YEARS = Array.from({ length: 12 }, (_none, at) => 2005 + at);
const patentRules = (year) => `cfr/part-xml/CFR-${year}-title37-vol1-part1.xml.gz`;
const filesIn = (folder) => readdirSync(sharedPath(folder)).map((name) => `${folder}/${name}`);

const pieceOf = (part, text) => ({
  part,
  text,
  opening: '',
  division: null,
  words: counter.count(text).words,
  segment: { id: sha256(text), length: text.length },
});

async function read(path) {
  const volume = {
    ...(await identifyVolume([readShared(path)], path, 2020)),
    source: { name: path, id: path },
  };
  const found = await collect(readVolume([readShared(path)], volume));
  return {
    volume,
    pieces: found.filter(({ kind }) => kind === 'part').map(({ part, text }) => pieceOf(part, text)),
  };
}

/** `years` are lists of volumes. Returns the smoothed parts of one of them, by number. */
function smoothed(years, at) {
  const window = years.slice(Math.max(at - 3, 0), at + 4).map((volumes, year) => ({
    year,
    volumes: volumes.map(({ volume }) => volume),
    parts: assembleParts(volumes.map(({ volume, pieces }) => ({ volume, split: { pieces, notes: [] } })))
      .parts,
  }));
  return new Map(smooth(window, Math.min(at, 3)).parts.map((part) => [part.part, part]));
}

describeWithSharedData('smoothing of real series', () => {
  /** Each is the successive editions of one volume, or of one part. */
  const series = [];
  beforeAll(async () => {
    const ecfr = [...filesIn('cfr/ecfr-xml/bulk-2022'), ...filesIn('cfr/ecfr-xml/api-2024')];
    for (const path of filesIn('cfr/annual-xml/2020')) {
      const pair = [await read(path.replaceAll('2020', '2019')), await read(path)];
      const later = await Promise.all(
        ecfr.filter((name) => name.endsWith(`/title-${pair[0].volume.title}.xml.gz`)).map(read),
      );
      // With no eCFR of its title, the pair is followed by a year in which nothing changes.
      series.push([...pair, ...(later.length > 0 ? later : [pair[1]])].map((volume) => [volume]));
    }
    series.push(await Promise.all(PATENT_YEARS.map(async (year) => [await read(patentRules(year))])));
  });

  it('changes nothing in any year of them', () => {
    const parts = series.flatMap((years) =>
      years.flatMap((_volumes, at) => [...smoothed(years, at).values()]),
    );
    expect(parts.length).toBeGreaterThan(1900);
    expect(parts.filter(({ repair }) => repair)).toEqual([]);
  });

  /** Runs `trial` on a random part of a random year that has both neighbours. */
  function trials(seed, trial) {
    const random = seededRandom(seed);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const results = [];
    while (results.length < TRIALS) {
      const years = pick(series);
      const at = 1 + Math.floor(random() * (years.length - 2));
      const [{ volume, pieces }] = years[at];
      const place = Math.floor(random() * pieces.length);
      const holds = (year, { part }) => years[year][0].pieces.find((piece) => piece.part === part);
      const result = trial({ years, at, volume, pieces, place, random, holds });
      if (result !== undefined) results.push(result);
    }
    return results;
  }

  /** Each gives the year's faulty pieces, or none for no volume, and the pieces that the fault harms. */
  const FAULTS = {
    'a dropped volume': ({ pieces }) => ({ harmed: pieces }),
    'a truncated part': ({ pieces, place, random }) => {
      const { part, text } = pieces[place];
      return {
        harmed: [pieces[place]],
        faulty: pieces.with(place, pieceOf(part, text.slice(0, text.length * (0.05 + 0.7 * random())))),
      };
    },
    'a lost heading': ({ pieces, place }) => {
      const [host, lost] = pieces.slice(place, place + 2);
      return (
        lost && {
          harmed: [host, lost],
          faulty: pieces.toSpliced(place, 2, pieceOf(host.part, `${host.text}\n${lost.text}`)),
        }
      );
    },
    'a doubled body': ({ pieces, place }) => {
      const { part, text } = pieces[place];
      return { harmed: [pieces[place]], faulty: pieces.with(place, pieceOf(part, `${text}\n${text}`)) };
    },
  };

  it.each(Object.keys(FAULTS))('repairs %s at least 95 times in 100, and touches no other part', (name) => {
    const results = trials(1, (trial) => {
      const { years, at, volume, holds } = trial;
      const fault = FAULTS[name](trial);
      // Without the part on both sides, there is no good text or no evidence.
      const repairable = fault?.harmed.filter((piece) => holds(at - 1, piece) && holds(at + 1, piece));
      if (!fault || (fault.faulty && repairable.length < fault.harmed.length)) return undefined;
      const parts = smoothed(years.with(at, fault.faulty ? [{ volume, pieces: fault.faulty }] : []), at);
      expect(
        [...parts.values()].filter(
          ({ part, repair }) => repair && !fault.harmed.some((piece) => piece.part === part),
        ),
      ).toEqual([]);
      return repairable.every((piece) => parts.get(piece.part)?.textId === holds(at - 1, piece).segment.id);
    });
    const share = results.filter(Boolean).length / TRIALS;
    console.log(`${name}: ${(100 * share).toFixed(1)}% repaired`);
    expect(share).toBeGreaterThanOrEqual(0.95);
  });

  it.each([
    ['repeal', 'from', () => []],
    ['addition', 'before', () => []],
    ['cut to a third', 'from', ({ part, text }) => [pieceOf(part, text.slice(0, text.length / 3))]],
    ['doubling', 'from', ({ part, text }) => [pieceOf(part, `${text}\n${text}`)]],
  ])('keeps every lasting %s', (_name, when, change) => {
    const repairs = trials(2, ({ years, at, pieces, place }) => {
      const changed = years.map(([{ volume, pieces: all }], year) => [
        {
          volume,
          pieces: all.flatMap((piece) =>
            piece.part === pieces[place].part && year >= at === (when === 'from')
              ? change(pieces[place])
              : piece,
          ),
        },
      ]);
      return [at - 1, at, at + 1].flatMap((year) =>
        [...smoothed(changed, year).values()].filter(({ repair }) => repair),
      ).length;
    });
    expect(repairs).toEqual(Array(TRIALS).fill(0));
  });

  describe('through the command', () => {
    const build = async (folder, out, ...args) => {
      expectSuccess(await regdata(['build', ...args, '--out', out], folder));
      return (name) => readCsv(folder, out, `${name}.csv`);
    };
    const annual = (year, title) =>
      sharedPath(`cfr/annual-xml/${year}/CFR-${year}-title${title}-vol1.xml.gz`);

    it('repairs a run of two bad years in 37 CFR 1, and keeps their raw counts', async () => {
      const folder = scratch();
      const files = PATENT_YEARS.map((year) => {
        if (year !== 2008 && year !== 2009) return sharedPath(patentRules(year));
        const xml = readShared(patentRules(year)).toString();
        const path = join(folder, `CFR-${year}-title37-vol1-part1.xml`);
        writeFileSync(
          path,
          xml.replace(/<P>[^]*?<\/P>/g, (text, at) =>
            year === 2008 ? text + text : at < xml.length / 3 ? text : '',
          ),
        );
        return path;
      });
      const [repaired, raw] = [
        await build(folder, 'smooth', '--cfr', ...files),
        await build(folder, 'raw', '--cfr', ...files, '--no-smooth'),
      ];
      const words = (rows) => rows.map((row) => row.words);
      expect(words(repaired('metadata'))).toEqual(words(raw('metadata')).with(3, '120561').with(4, '120561'));
      expect(repaired('smoothing')).toMatchObject(
        ['larger', 'smaller'].map((fault, at) => {
          const { year, words: raw_words, restrictions: raw_restrictions } = raw('metadata')[3 + at];
          return {
            year,
            fault,
            from_year: '2007',
            confirmed_by: '2010',
            share_of_parts: '1.000000',
            words: '120561',
            raw_words,
            raw_restrictions,
          };
        }),
      );
      expect(raw('smoothing')).toEqual([]);
    });

    it('invents nothing for the newest year until the eCFR bears it out, and then scores the text that stands in', async () => {
      const folder = scratch();
      const options = [
        '--cfr',
        annual(2019, 1),
        annual(2019, 4),
        annual(2020, 1),
        ...writeSample(scratch()).rules,
      ];
      const alone = await build(folder, 'alone', ...options);
      expect(alone('smoothing')).toEqual([]);
      expect(alone('coverage').filter(({ status }) => status === 'unconfirmed')).toMatchObject([
        { year: '2020', title: '4', detail: expect.stringContaining(': 18.') },
      ]);

      const witnessed = await build(
        folder,
        'witnessed',
        ...options,
        '--ecfr',
        sharedPath('cfr/ecfr-xml/bulk-2022'),
      );
      for (const name of ['metadata', 'naics_2digit_relevance']) {
        const [before, after] = ['2019', '2020'].map((wanted) =>
          witnessed(name).flatMap(({ year, ...row }) => (year === wanted && row.title === '4' ? row : [])),
        );
        expect([after.length > 0, after]).toEqual([true, before]);
      }
      expect(new Set(witnessed('metadata').map(({ year }) => year))).toEqual(new Set(['2019', '2020']));
      expect(witnessed('smoothing')[0]).toMatchObject({
        fault: 'missing',
        confirmed_by: 'eCFR',
        raw_words: '',
      });
    });

    it('carries nothing across a year that was not supplied', async () => {
      const tables = await build(
        scratch(),
        'out',
        '--cfr',
        ...[2009, 2012].map((year) => sharedPath(patentRules(year))),
        sharedPath('cfr/annual-xml/2011'),
      );
      expect(tables('smoothing')).toEqual([]);
    });
  });
});
