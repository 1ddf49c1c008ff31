import { type CoverageRow, VOLUME_FORMATS, type Volume, type VolumeFormat } from '@regdata/domain';

/**
 * A coverage row for each title whose source format differs from that of the previous year supplied. Even a change
 * between formats that give the same counts is reported, so that a user can rule it out as a cause.
 */
export function formatChanges(year: number, volumes: readonly Volume[]): CoverageRow[] {
  const titles = new Set(volumes.filter((volume) => volume.year === year).map(({ title }) => title));
  return [...titles].flatMap((title): CoverageRow[] => {
    const ofTitle = volumes.filter((volume) => volume.title === title);
    const earlier = Math.max(...ofTitle.map((volume) => volume.year).filter((other) => other < year));
    const [before, now] = [earlier, year].map((each) =>
      formatsUsed(ofTitle.filter((volume) => volume.year === each)),
    ) as [VolumeFormat[], VolumeFormat[]];
    if (before.length === 0 || before.join() === now.join()) return [];
    const detail = `The source changes from ${before.join(' and ')} in ${earlier} to ${now.join(' and ')}, which alone can move the counts.`;
    return [
      {
        status: 'format_change',
        title,
        format: now.find((format) => !before.includes(format)) ?? now[0]!,
        detail,
      },
    ];
  });
}

/** The formats that are counted. A volume is ignored if it was also supplied in a preferred format. */
function formatsUsed(volumes: readonly Volume[]): VolumeFormat[] {
  const rank = ({ format }: Volume): number => VOLUME_FORMATS.indexOf(format);
  const isReplaced = (volume: Volume): boolean =>
    volumes.some(
      (other) =>
        rank(other) < rank(volume) && (other.volume ?? volume.volume) === (volume.volume ?? other.volume),
    );
  const used = new Set(volumes.filter((volume) => !isReplaced(volume)).map(({ format }) => format));
  return VOLUME_FORMATS.filter((format) => used.has(format));
}
