import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type SampleVolume, asAnnualXml, sampleVolume, writeSample } from '@regdata/sample';

export const MARKUP =
  '<img src=x onerror="document.title=\'run\'"> <b>Crusts</b> &amp; <script>alert(1)</script>';
export const ODD_AGENCY = '=Invented <i>Coach</i> Board';
export const CRUSTS = 'Invented Bureau of Crusts, Department of Agriculture';

type Chapter = SampleVolume['chapters'][number];

function volumeOf(
  year: number,
  title: number,
  amend: (chapter: Chapter, at: number) => Chapter,
): SampleVolume {
  const volume = sampleVolume(2021 + Math.min(year - 1981, 2), title);
  return { ...volume, year, chapters: volume.chapters.map(amend) };
}

/**
 * Four invented years. 1982 lacks title 50, which smoothing repairs. In 1983 part 7 CFR 11 is repealed, 7 CFR 12
 * is new and holds markup, and title 49 goes to another agency. 1984 lacks title 49, and no later year mends that.
 */
function volumesOf(year: number): SampleVolume[] {
  const extra =
    year < 1983
      ? { part: '11', subject: 'CRUMBS', sections: ['Crumbs shall be swept.'] }
      : { part: '12', subject: 'SIGNS', sections: [`A sign must read ${MARKUP} in full.`] };
  return [
    volumeOf(year, 7, (chapter, at) =>
      at === 0 ? { ...chapter, parts: [...chapter.parts, extra] } : chapter,
    ),
    volumeOf(year, 49, (chapter) =>
      year < 1983 ? chapter : { ...chapter, agency: ODD_AGENCY.replaceAll('<', '&lt;') },
    ),
    volumeOf(year, 50, (chapter) => chapter),
  ].filter(({ title }) => !['1982 50', '1984 49'].includes(`${year} ${title}`));
}

/** Returns the options of `regdata build` for some of the years. */
export function writeEventfulYears(
  folder: string,
  years: readonly number[] = [1981, 1982, 1983, 1984],
): string[] {
  const { rules, omb } = writeSample(folder);
  const cfr = join(folder, years.join('-'));
  mkdirSync(cfr);
  for (const volume of years.flatMap(volumesOf))
    writeFileSync(join(cfr, `CFR-${volume.year}-title${volume.title}-vol1.xml`), asAnnualXml(volume));
  return ['--cfr', cfr, ...omb, ...rules, '--estimator', 'logit', '--c-values', '100'];
}
