import { Controller, Inject } from '@nestjs/common';
import { type EventData, type Part, bytesOf, relevanceKey, withRawTexts } from '@regdata/domain';
import { OnEvent, Outbox } from '@regdata/messaging';
import { Progress, Workers } from '@regdata/service-kit';
import { ResultStore, computeMissing } from '@regdata/storage';
import { classifyParts } from './tasks.js';

@Controller()
export class ClassifierController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Outbox) private readonly outbox: Outbox,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  @OnEvent('parts.ready')
  async onPartsReady(event: EventData<'parts.ready'>): Promise<void> {
    const { modelId } = await this.results.get('editions', event.editionId);
    // Without its model the batch can be dropped: `model.trained` brings it back.
    if (modelId === null || !(await this.results.find('trainingResults', modelId))?.model) return;
    if (!(await this.results.hasAll('classifiedBatches', [event.batchId])))
      await this.classify(event.batchId, modelId);
    await this.outbox.emit('parts.classified', { ...event, modelId });
  }

  /** Sends the batches that waited for this model round again, so that all replicas share them. */
  @OnEvent('model.trained')
  async onModelTrained({ modelId }: EventData<'model.trained'>): Promise<void> {
    const editions = await this.results.list('currentEditions');
    for (const { year, editionId } of editions.filter((edition) => edition.modelId === modelId)) {
      if (await this.results.hasAll('aggregates', [editionId])) continue;
      // Also those that are classified: that may have been for an edition which this one has replaced.
      for (const batchId of (await this.results.find('assemblies', editionId))?.batchIds ?? [])
        await this.outbox.emit('parts.ready', { year, editionId, batchId });
    }
  }

  private async classify(batchId: string, modelId: string): Promise<void> {
    const { parts } = await this.results.get('batches', batchId);
    const keyOf = (part: Part): string => relevanceKey(modelId, part.textId);
    await computeMissing(this.results, 'relevance', withRawTexts(parts), keyOf, (unscored) =>
      this.workers.run(classifyParts, { parts: unscored, modelId }),
    );
    await this.results.put('classifiedBatches', batchId, { modelId });
    this.progress.tally?.({ parts: parts.length, bytes: bytesOf(parts) });
  }
}
