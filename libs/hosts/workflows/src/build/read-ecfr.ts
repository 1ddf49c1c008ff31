import type { Volume } from '@regdata/domain';
import { type Fault, type InputFile, NO_PLACE, faultIn, stopForFaults } from '@regdata/input-files';
import type { Host } from '../host.js';
import { readVolumes } from './read-volumes.js';

/** Reads the eCFR that the newest of `editions` is compared with. Its unreadable files are not assigned to any year. */
export async function readEcfr(
  host: Host,
  files: readonly InputFile[],
  editions: readonly { readonly year: number }[],
  keepGoing: boolean,
): Promise<{ volumes: Volume[]; faults: Fault[] }> {
  if (files.length === 0) return { volumes: [], faults: [] };
  const read = await readVolumes(host, files, {
    year: editions.reduce((newest, { year }) => Math.max(newest, year), 0),
  });
  const others = read.volumes.filter(({ format }) => format !== 'ecfr-xml');
  const faults = [
    ...read.faults.map((fault) => ({ ...fault, unread: { ...fault.unread, ...NO_PLACE } })),
    ...others.map(({ source: { name }, format }) =>
      faultIn(
        files.find((file) => file.name === name) ?? { name, location: name },
        `not the eCFR: it is ${format}, which belongs after --cfr`,
        NO_PLACE,
      ),
    ),
  ];
  if (faults.length > 0 && !keepGoing) stopForFaults(faults);
  return { volumes: read.volumes.filter((volume) => !others.includes(volume)), faults };
}
