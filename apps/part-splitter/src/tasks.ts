import { type PartText, readVolume, textOfPage } from '@regdata/cfr';
import {
  type AgencyIndex,
  type EventData,
  type Outcome,
  type PartNote,
  type PartPiece,
  blobKeys,
  outcomeOf,
} from '@regdata/domain';
import { scannedPages } from '@regdata/ocr';
import type { Task } from '@regdata/service-kit';
import { type BlobStore, PackWriter } from '@regdata/storage';
import { TermCounter } from '@regdata/text';

interface SplitOutput {
  readonly pieces: PartPiece[];
  readonly notes: PartNote[];
  readonly agencyIndex: AgencyIndex | null;
}

async function* textOfScan(blobs: BlobStore, pageKeys: readonly string[]): AsyncGenerator<Uint8Array> {
  for await (const page of scannedPages(blobs, pageKeys)) yield Buffer.from(`${textOfPage(page)}\n\f`);
}

/** `pageKeys` are those of a scan's pages, once they are read. */
export const splitVolume: Task<
  EventData<'volume.ingested'> & { pageKeys?: readonly string[] | undefined },
  Outcome<SplitOutput>
> = {
  name: 'split-volume',
  run: (volume, blobs) =>
    outcomeOf(async () => {
      const packs = new PackWriter(blobs);
      const found: (Pick<PartText, 'part' | 'division' | 'opening'> & { textId: string; words: number })[] =
        [];
      const counter = new TermCounter([]);
      const content = volume.pageKeys
        ? textOfScan(blobs, volume.pageKeys)
        : blobs.read(blobKeys.source(volume.sourceId));
      const notes: PartNote[] = [];
      let agencyIndex: AgencyIndex | null = null;
      for await (const finding of readVolume(content, volume)) {
        if (finding.kind === 'agencies') agencyIndex = finding.index;
        else if (finding.kind === 'note') notes.push({ part: finding.part, detail: finding.detail });
        else
          found.push({
            part: finding.part,
            division: finding.division,
            opening: finding.opening,
            words: counter.count(finding.text).words,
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
