import type { AgencyIndex, CoverageRow, Edition, VolumeIdentity } from '@regdata/domain';

export const ALL_TITLES: readonly number[] = Array.from({ length: 50 }, (_none, at) => at + 1);
const TO_END = /\bto End\b(?! of)/i;

/**
 * The titles and volumes that an edition is known to lack. Its own agency table, if it has one, says which
 * titles exist that year. A gap in the numbers shows a missing volume, and so does a last cover without "End".
 */
export function missingVolumes(
  edition: Pick<Edition, 'unread'> & { readonly volumes: readonly VolumeIdentity[] },
  ownIndex: AgencyIndex | undefined,
): CoverageRow[] {
  const titles = ownIndex ? [...new Set(ownIndex.chapters.map(({ title }) => title))] : ALL_TITLES;
  const absent = `No volume of this title was supplied.${ownIndex ? '' : ' It may be reserved in this year.'}`;
  return [...new Set([...titles, ...edition.volumes.map(({ title }) => title)])].flatMap(
    (title): CoverageRow[] => {
      const volumes = edition.volumes.filter((volume) => volume.title === title);
      const unread = edition.unread.filter((file) => file.title === title);
      if (volumes.length === 0)
        return unread.length > 0 ? [] : [{ status: 'missing', title, detail: absent }];
      return gapsIn(
        volumes,
        unread.map(({ volume }) => volume),
      ).map((gap) => ({ status: 'missing', title, ...gap }));
    },
  );
}

function gapsIn(
  files: VolumeIdentity[],
  unread: (number | null)[],
): { volume: number | null; detail: string }[] {
  const volumes = files.filter(({ format, isFragment }) => format !== 'part-xml' && !isFragment);
  if (volumes.length === 0)
    return [
      {
        volume: null,
        detail: 'Only single parts of this title were supplied, so it is not known to be whole.',
      },
    ];
  if (volumes.some(({ volume }) => volume === null)) {
    // The eCFR holds a whole title, and a volume with no number could be any. But one of them must be the last.
    return volumes.every(({ scope }) => scope?.startsWith('Part') && !TO_END.test(scope))
      ? [{ volume: null, detail: 'The last volume was not supplied: no cover says "to End".' }]
      : [];
  }
  const supplied = new Set([...volumes.map(({ volume }) => volume), ...unread]);
  const last = Math.max(...[...supplied].map(Number));
  const gaps = Array.from({ length: last }, (_none, at) => at + 1)
    .filter((volume) => !supplied.has(volume))
    .map((volume) => ({ volume, detail: 'This volume was not supplied.' }));
  const scope = volumes.find(({ volume, scope }) => volume === last && scope !== null)?.scope;
  if (!scope || TO_END.test(scope)) return gaps;
  return [
    ...gaps,
    {
      volume: last + 1,
      detail: `This and any later volumes were not supplied: volume ${last} holds ${scope}.`,
    },
  ];
}
