import { type PackedRelevance, type Part, blobKeys, packRelevance } from '@regdata/domain';
import { Classifier, decodeModel } from '@regdata/learning';
import type { Task } from '@regdata/service-kit';
import { mapTexts, readAll } from '@regdata/storage';

/** Loading a model costs more than a batch does, so each thread keeps the latest. */
let loaded: { modelId: string; classifier: Classifier } | undefined;

export const classifyParts: Task<{ parts: readonly Part[]; modelId: string }, PackedRelevance[]> = {
  name: 'classify-parts',
  isBrief: true,
  async run({ parts, modelId }, blobs) {
    if (loaded?.modelId !== modelId) {
      const file = await readAll(blobs.read(blobKeys.model(modelId)));
      // Another task of the thread may have loaded it meanwhile.
      if (loaded?.modelId !== modelId) loaded = { modelId, classifier: new Classifier(decodeModel(file)) };
    }
    const { classifier } = loaded;
    return mapTexts(blobs, parts, (text) => packRelevance(classifier.classify(text)));
  },
};
