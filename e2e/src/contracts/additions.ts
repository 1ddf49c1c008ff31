import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { asAnnualXml, asEcfrXml, asGpoText, sampleVolume, writeSample } from '@regdata/sample';
import { seededRandom } from '@regdata/testing';
import { expect } from 'vitest';
import { type Ended, checksums, expectSuccess, readCsv, regdata } from '../regdata.js';

const YEARS = [2021, 2022, 2023, 2024, 2025];
const TITLES = [7, 49, 50];

/**
 * Writes five years of invented volumes with three faults for smoothing to repair: a missing title, a part cut short, and
 * a title that the newest year lacks and only the eCFR shows to be a fault. Returns the volumes' paths.
 */
export function writeFaultyYears(folder: string): { volumes: string[]; ecfr: string[] } {
  mkdirSync(folder, { recursive: true });
  const write = (name: string, text: string): string => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  const volumes = YEARS.flatMap((year) =>
    TITLES.flatMap((title) => {
      if ((year === 2022 && title === 49) || (year === 2025 && title === 50)) return [];
      const whole = { ...sampleVolume(2023, title), year };
      const chapters = whole.chapters.map((chapter) => ({
        ...chapter,
        parts: chapter.parts.map((part) => ({ ...part, sections: part.sections.slice(0, 1) })),
      }));
      const volume = year === 2023 && title === 7 ? { ...whole, chapters } : whole;
      const name = `INVENTED-CFR-${year}-title${title}-vol1`;
      return year === 2021
        ? write(`${name}.txt`, asGpoText(volume))
        : write(`${name}.xml`, asAnnualXml(volume));
    }),
  );
  return { volumes, ecfr: [write('title-50.xml', asEcfrXml({ ...sampleVolume(2023, 50), year: 2026 }))] };
}

/**
 * Builds a few volumes, adds the others in a seeded order and in groups of any size, and expects the bytes of one build of
 * them all. `command` runs `regdata` on a store or cluster that is empty.
 */
export async function expectAdditionsToEqualOneBuild(
  seed: number,
  scratch: () => string,
  command: (args: readonly string[], cwd: string) => Promise<Ended>,
): Promise<void> {
  const [inputs, atOnce, inSteps] = [scratch(), scratch(), scratch()];
  const { volumes, ecfr } = writeFaultyYears(join(inputs, 'years'));
  const { rules, omb } = writeSample(inputs);
  const settings = [
    ...rules,
    '--estimator',
    'logit',
    '--c-values',
    '100',
    ...omb,
    '--terms',
    'shall',
    'may',
    '--ecfr',
    ...ecfr,
  ];
  expectSuccess(await regdata(['build', '--cfr', ...volumes, ...settings, '--out', 'out'], atOnce));
  expect(new Set(readCsv(atOnce, 'out', 'smoothing.csv').map(({ year }) => year))).toEqual(
    new Set(['2022', '2023', '2025']),
  );

  const random = seededRandom(seed);
  const left = volumes
    .map((path) => ({ path, rank: random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
  const takeSome = (): string[] => left.splice(0, 1 + Math.floor(random() * 5));
  expectSuccess(await command(['build', '--cfr', ...takeSome(), ...settings, '--out', 'out'], inSteps));
  while (left.length > 0)
    expectSuccess(await command(['add', '--cfr', ...takeSome(), '--out', 'out'], inSteps));
  expect(checksums(join(inSteps, 'out'))).toEqual(checksums(join(atOnce, 'out')));
}
