import { Controller, Inject } from '@nestjs/common';
import { AgencyDirectory } from '@regdata/cfr';
import {
  type EventData,
  type MeasuredBatch,
  type Part,
  RESTRICTION_TERMS,
  bytesOf,
  countsKey,
  withRawTexts,
} from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { Progress, Workers } from '@regdata/service-kit';
import { ResultStore, computeMissing } from '@regdata/storage';
import { countParts } from './tasks.js';

@Controller()
export class MetadataController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Outbox) private readonly outbox: Outbox,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  @OnEvent('parts.ready')
  async onPartsReady(event: EventData<'parts.ready'>): Promise<void> {
    if (!(await this.results.hasAll('measuredBatches', [event.batchId]))) {
      await this.results.put('measuredBatches', event.batchId, await this.measure(event));
    }
    await this.outbox.emit('parts.measured', event);
  }

  private async measure({ editionId, batchId }: EventData<'parts.ready'>): Promise<MeasuredBatch> {
    const { parts } = await this.results.get('batches', batchId);
    const keyOf = (part: Part): string => countsKey(RESTRICTION_TERMS, part.textId);
    const texts = withRawTexts(parts);
    await computeMissing(this.results, 'counts', texts, keyOf, (uncounted) =>
      this.workers.run(countParts, { parts: uncounted, terms: RESTRICTION_TERMS }),
    );
    const counts = await this.results.getMany('counts', texts.map(keyOf));
    const measures = new Map(texts.map(({ textId }, at) => [textId, { textId, counts: counts[at]! }]));
    const directory = await this.directoryOf(editionId);
    const attributed = parts.map((part) => directory.attribute(part));
    this.progress.tally?.({ parts: parts.length, bytes: bytesOf(parts) });
    return {
      parts: parts.map(({ title, part, textId, repair }, at) => ({
        title,
        part,
        ...measures.get(textId)!,
        ...attributed[at]!.attribution,
        ...(repair && { repair: { ...repair, raw: repair.raw && measures.get(repair.raw.textId)! } }),
      })),
      coverage: attributed.flatMap(({ coverage }) => coverage),
    };
  }

  private async directoryOf(editionId: string): Promise<AgencyDirectory> {
    const { year, ombId } = await this.results.get('editions', editionId);
    const { agencyIndexes } = await this.results.get('assemblies', editionId);
    const indexes = await this.results.getMany(
      'agencyIndexes',
      agencyIndexes.map(({ id }) => id),
    );
    const omb = ombId === null ? null : (await this.results.get('ombLists', ombId)).bureaus;
    return new AgencyDirectory(
      year,
      indexes.map((index, at) => ({ index, year: agencyIndexes[at]!.year })),
      omb,
    );
  }
}
