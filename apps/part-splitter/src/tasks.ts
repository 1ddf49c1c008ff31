import { type PartText, readVolume } from '@regdata/cfr';
import {
  type AgencyIndex,
  type EventData,
  type Outcome,
  type PartNote,
  type PartPiece,
  blobKeys,
  outcomeOf,
} from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { PackWriter } from '@regdata/storage';

interface SplitOutput {
  readonly pieces: PartPiece[];
  readonly notes: PartNote[];
  readonly agencyIndex: AgencyIndex | null;
}

export const splitVolume: Task<EventData<'volume.ingested'>, Outcome<SplitOutput>> = {
  name: 'split-volume',
  run: (volume, blobs) =>
    outcomeOf(async () => {
      const packs = new PackWriter(blobs);
      const found: (Pick<PartText, 'part' | 'division' | 'opening'> & { textId: string })[] = [];
      const notes: PartNote[] = [];
      let agencyIndex: AgencyIndex | null = null;
      for await (const finding of readVolume(blobs.read(blobKeys.source(volume.sourceId)), volume)) {
        if (finding.kind === 'agencies') agencyIndex = finding.index;
        else if (finding.kind === 'note') notes.push({ part: finding.part, detail: finding.detail });
        else
          found.push({
            part: finding.part,
            division: finding.division,
            opening: finding.opening,
            textId: await packs.add(finding.text),
          });
      }
      const segments = await packs.finish();
      return {
        pieces: found.map(({ textId, ...piece }) => ({ ...piece, segment: segments.get(textId)! })),
        notes,
        agencyIndex,
      };
    }),
};
