import { Controller, Inject } from '@nestjs/common';
import { AgencyDirectory } from '@regdata/cfr';
import {
  type Analysis,
  type Collections,
  type Edition,
  type EventData,
  type MeasuredBatch,
  type MeasuredPart,
  type Part,
  analysisOf,
  bytesOf,
  countsKey,
  knownCounts,
  withRawTexts,
} from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { Progress, type Task, Workers } from '@regdata/service-kit';
import { ResultStore, computeMissing } from '@regdata/storage';
import { type Texts, countParts, measureParts } from './tasks.js';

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
    const uncounted = texts.filter((text) => !knownCounts(text, terms));
    const counts = await this.resultsByText('counts', countParts, { parts: uncounted, terms });
    const measures = isMeasured
      ? await this.resultsByText('measures', measureParts, { parts: texts, terms })
      : null;
    return new Map(
      texts.map((text) => {
        const { textId } = text;
        const counted = { textId, counts: knownCounts(text, terms) ?? counts.get(textId)! };
        return [textId, measures ? { ...counted, measures: measures.get(textId)! } : counted];
      }),
    );
  }

  /** From the store, where `task` puts those that it lacks. */
  private async resultsByText<Name extends 'counts' | 'measures'>(
    collection: Name,
    task: Task<Texts, Collections[Name][]>,
    { parts, terms }: Texts,
  ): Promise<Map<string, Collections[Name]>> {
    if (parts.length === 0) return new Map();
    const keys = new Map(parts.map(({ textId }) => [textId, countsKey(terms, textId)]));
    await computeMissing(
      this.results,
      collection,
      parts,
      ({ textId }) => keys.get(textId)!,
      (lacking) => this.workers.run(task, { parts: lacking, terms }),
    );
    const found = await this.results.getMany(collection, [...keys.values()]);
    return new Map([...keys.keys()].map((textId, at) => [textId, found[at]!]));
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
