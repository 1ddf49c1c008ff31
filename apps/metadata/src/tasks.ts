import type { Counts, Measures, Part } from '@regdata/domain';
import type { Task } from '@regdata/service-kit';
import { mapTexts } from '@regdata/storage';
import { TermCounter } from '@regdata/text';

export const countParts: Task<{ parts: readonly Part[]; terms: readonly string[] }, Counts[]> = {
  name: 'count-parts',
  isBrief: true,
  run({ parts, terms }, blobs) {
    const counter = new TermCounter(terms);
    return mapTexts(blobs, parts, (text) => counter.count(text));
  },
};

export const measureParts: Task<{ parts: readonly Part[]; terms: readonly string[] }, Measures[]> = {
  name: 'measure-parts',
  async run({ parts, terms }, blobs) {
    const { TextMeasurer } = await import('@regdata/text/measures');
    const measurer = new TextMeasurer(terms);
    return mapTexts(blobs, parts, (text) => measurer.measure(text.toString()));
  },
};
