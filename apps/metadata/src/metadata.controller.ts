import { Controller, Inject } from '@nestjs/common';
import { AgencyDirectory } from '@regdata/cfr';
import {
  type Analysis,
  type Edition,
  type EventData,
  type MeasuredBatch,
  type MeasuredPart,
  type Part,
  analysisOf,
  bytesOf,
  countsKey,
  withRawTexts,
} from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { Progress, Workers } from '@regdata/service-kit';
import { ResultStore, computeMissing } from '@regdata/storage';
import { countParts, measureParts } from './tasks.js';

@Controller()
export class MetadataController {
  /** An edition's batches come together, and a directory remembers what it has worked out. */
  private latest: { editionId: string; directory: AgencyDirectory } | undefined;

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
    const edition = await this.results.get('editions', editionId);
    const measures = await this.measuresByText(withRawTexts(parts), analysisOf(edition));
    const directory = await this.directoryOf(edition);
    const attributed = parts.map((part) => directory.attributeUnit(part));
    this.progress.tally?.({ parts: parts.length, bytes: bytesOf(parts) });
    return {
      parts: parts.map(({ title, part, place, textId, repair }, at) => ({
        title,
        part,
        ...(place && { place }),
        ...measures.get(textId)!,
        ...attributed[at]!.attribution,
        ...(repair && { repair: { ...repair, raw: repair.raw && measures.get(repair.raw.textId)! } }),
      })),
      coverage: attributed.flatMap(({ coverage }) => coverage),
    };
  }

  private async measuresByText(
    texts: readonly Part[],
    { terms, measures: isMeasured }: Analysis,
  ): Promise<Map<string, Pick<MeasuredPart, 'textId' | 'counts' | 'measures'>>> {
    const keys = texts.map(({ textId }) => countsKey(terms, textId));
    const keysByText = new Map(texts.map(({ textId }, at) => [textId, keys[at]!]));
    const keyOf = ({ textId }: Part): string => keysByText.get(textId)!;
    await computeMissing(this.results, 'counts', texts, keyOf, (parts) =>
      this.workers.run(countParts, { parts, terms }),
    );
    if (isMeasured)
      await computeMissing(this.results, 'measures', texts, keyOf, (parts) =>
        this.workers.run(measureParts, { parts, terms }),
      );
    const counts = await this.results.getMany('counts', keys);
    const measures = isMeasured ? await this.results.getMany('measures', keys) : null;
    return new Map(
      texts.map(({ textId }, at) => [
        textId,
        { textId, counts: counts[at]!, ...(measures && { measures: measures[at]! }) },
      ]),
    );
  }

  private async directoryOf({ id: editionId, year, ombId }: Edition): Promise<AgencyDirectory> {
    if (this.latest?.editionId === editionId) return this.latest.directory;
    const { agencyIndexes } = await this.results.get('assemblies', editionId);
    const indexes = await this.results.getMany(
      'agencyIndexes',
      agencyIndexes.map(({ id }) => id),
    );
    const omb = ombId === null ? null : (await this.results.get('ombLists', ombId)).bureaus;
    const directory = new AgencyDirectory(
      year,
      indexes.map((index, at) => ({ index, year: agencyIndexes[at]!.year })),
      omb,
    );
    this.latest = { editionId, directory };
    return directory;
  }
}
