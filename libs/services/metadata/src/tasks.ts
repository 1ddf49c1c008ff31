import type { Counts, Measures, Part } from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { mapTexts } from '@regdata/storage';
import { TermCounter } from '@regdata/text';

interface Texts {
  readonly parts: readonly Part[];
  readonly terms: readonly string[];
}

/** Batches mostly have the same terms, so each thread caches its last counter. */
let latest: { terms: string; counter: TermCounter } | undefined;

export const countParts: Task<Texts, Counts[]> = {
  name: 'count-parts',
  canQueueOnBusyThread: true,
  run({ parts, terms }, blobs) {
    if (latest?.terms !== JSON.stringify(terms))
      latest = { terms: JSON.stringify(terms), counter: new TermCounter(terms) };
    const { counter } = latest;
    return mapTexts(blobs, parts, (text) => counter.count(text));
  },
};

export const measureParts: Task<Texts, Measures[]> = {
  name: 'measure-parts',
  async run({ parts, terms }, blobs) {
    const { TextMeasurer } = await import('@regdata/text/measures');
    const measurer = new TextMeasurer(terms);
    return mapTexts(blobs, parts, (text) => measurer.measure(text.toString()));
  },
};
