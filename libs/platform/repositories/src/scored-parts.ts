import type { Edition, MeasuredPart } from '@regdata/domain';
import type { Readers } from './readers.js';

/** Joins the metadata service's counts with the classifier's relevance. */
export class ScoredPartReader {
  constructor(private readonly readers: Pick<Readers, 'assemblies' | 'measurements' | 'relevance'>) {}

  /** A classified edition's parts with their relevance, in the dataset's order, a batch at a time. */
  async *batchesOf({
    id,
    modelId,
  }: Edition): AsyncGenerator<{ part: MeasuredPart; relevance: Uint32Array }[]> {
    if (modelId === null) return;
    const { assemblies, measurements, relevance } = this.readers;
    for (const batchId of (await assemblies.get(id)).batchIds) {
      const { parts } = (await measurements.getMany([batchId]))[0]!;
      const vectors = await relevance.ofTexts(modelId, parts);
      yield parts.map((part, at) => ({ part, relevance: vectors[at]! }));
    }
  }
}
