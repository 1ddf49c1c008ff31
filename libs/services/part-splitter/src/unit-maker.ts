import { Inject, Injectable } from '@nestjs/common';
import { AgencyDirectory, type DatedIndex, type Outlines, cutPart, joinParts } from '@regdata/cfr';
import { type Edition, type Part, type Volume, analysisOf, splitIdsOf, withRawTexts } from '@regdata/domain';
import { ScanReader } from '@regdata/ocr';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore } from '@regdata/storage';
import { SplitRepository } from './split.repository.js';
import { outlineVolume } from './tasks.js';

/** Turns an edition's smoothed parts into the units that it was declared with. */
@Injectable()
export class UnitMaker {
  constructor(
    @Inject(SplitRepository) private readonly splits: SplitRepository,
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  /** `volumes` must cover every text of the parts, including those that smoothing took from other years. */
  async unitsOf(
    edition: Edition,
    parts: Part[],
    volumes: readonly Volume[],
    indexes: readonly DatedIndex[],
  ): Promise<Part[]> {
    const { unit } = analysisOf(edition);
    if (unit === 'part') return parts;
    if (unit === 'title' || unit === 'chapter') {
      const directory = new AgencyDirectory(edition.year, indexes, null);
      return joinParts(parts, unit, (part) => directory.chapterOf(part));
    }
    const outlines = await this.outlinesOf(parts, volumes);
    return parts.flatMap((part) => cutPart(part, unit, outlines));
  }

  private async outlinesOf(parts: readonly Part[], volumes: readonly Volume[]): Promise<Outlines> {
    const ids = [...new Set(withRawTexts(parts).flatMap(({ segments }) => segments.map(({ id }) => id)))];
    const lacking = new Set(await this.splits.segmentsWithoutOutline(ids));
    const splits = lacking.size > 0 ? await this.splits.getMany(splitIdsOf(volumes)) : [];
    // Deleting each id as it is found means that a text which several volumes print is read from only one.
    const needed = splits.flatMap((split, at) =>
      split.cause === undefined &&
      split.value.pieces.filter(({ segment }) => lacking.delete(segment.id)).length > 0
        ? volumes[at]!
        : [],
    );
    await this.progress.track(
      'Finding sections',
      needed.map((volume) => this.outline(volume)),
    );
    const outlines = await this.splits.outlines(ids);
    return new Map(outlines.map((outline, at) => [ids[at]!, outline]));
  }

  private async outline({ year, title, format, source }: Volume): Promise<void> {
    const pageKeys =
      format === 'scan'
        ? await new ScanReader(this.blobs, this.workers, this.progress).read(source.id)
        : undefined;
    const outlines = await this.workers.run(outlineVolume, {
      year,
      title,
      format,
      sourceId: source.id,
      pageKeys,
    });
    await this.splits.saveOutlines(outlines);
  }
}
