import type { Counts, Measures, Part } from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { PackReader } from '@regdata/storage';
import { TermCounter } from '@regdata/text';

export const countParts: Task<{ parts: readonly Part[]; terms: readonly string[] }, Counts[]> = {
  name: 'count-parts',
  async run({ parts, terms }, blobs) {
    const packs = new PackReader(blobs, parts);
    const counter = new TermCounter(terms);
    const counts: Counts[] = [];
    for (const { segments } of parts) counts.push(counter.count(await packs.read(segments)));
    return counts;
  },
};

export const measureParts: Task<{ parts: readonly Part[]; terms: readonly string[] }, Measures[]> = {
  name: 'measure-parts',
  async run({ parts, terms }, blobs) {
    const { TextMeasurer } = await import('@regdata/text/measures');
    const packs = new PackReader(blobs, parts);
    const measurer = new TextMeasurer(terms);
    const measures: Measures[] = [];
    for (const { segments } of parts)
      measures.push(measurer.measure((await packs.read(segments)).toString()));
    return measures;
  },
};
