import { identifyVolume } from '@regdata/cfr';
import { type Outcome, type Volume, blobKeys, outcomeOf, scanKindOf, sha256 } from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { readInto, withRoom } from '@regdata/storage';

interface VolumeOnDisk {
  readonly path: string;
  readonly name: string;
  readonly year: number | undefined;
  readonly title: number | undefined;
}

/** Identifies and stores a volume from one reading. Gives `null` for a scan, and for a file that cannot be read at once. */
export const takeInVolume: Task<VolumeOnDisk, Outcome<Volume> | null> = {
  name: 'take-in-volume',
  isBrief: true,
  run: ({ path, name, year, title }, blobs) =>
    withRoom(async (room) => {
      const content = tryReading(room, path);
      if (!content || scanKindOf(content)) return null;
      return outcomeOf(async () => {
        const identity = await identifyVolume([content], name, year, title);
        const id = sha256(content);
        if (!(await blobs.has(blobKeys.source(id)))) await blobs.put(blobKeys.source(id), [content]);
        return { ...identity, source: { id, name, bytes: content.length } };
      });
    }),
};

/** The supplier words a file's fault, when it is opened again. */
function tryReading(room: Buffer, path: string): Buffer | null {
  try {
    return readInto(room, path);
  } catch {
    return null;
  }
}
