import {
  type ModelSummary,
  type Outcome,
  type Segment,
  type Source,
  type SourceFault,
  type Taxonomy,
  type TrainingSettings,
  blobKeys,
  outcomeOf,
  sha256,
} from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import { readDocument } from '@regdata/formats/documents';
import {
  type JobInput,
  type JobName,
  type TrainerCounts,
  classifierTables,
  countMatrix,
  decodeAnyModel,
  encodeTables,
  isTermModel,
  learnVocabulary,
  runJob,
} from '@regdata/learning';
import { textOfPdf } from '@regdata/ocr/pdf';
import type { Task } from '@regdata/service-kit';
import { PackWriter, readSegment } from '@regdata/storage';
import { type MatchedRule, NameMatcher, labelKey } from '@regdata/taxonomy';

/** Only the rules that name an industry have their text stored. */
export interface StoredRule extends MatchedRule {
  readonly segment: Segment | undefined;
}

export const matchRules: Task<
  { sourceIds: readonly string[]; taxonomy: Taxonomy; settings: TrainingSettings },
  { rules: StoredRule[]; faults: SourceFault[] }
> = {
  name: 'match-rules',
  async run({ sourceIds, taxonomy, settings }, blobs) {
    const matcher = new NameMatcher(taxonomy, settings);
    const packs = new PackWriter(blobs);
    const rules: MatchedRule[] = [];
    const faults: SourceFault[] = [];
    for (const sourceId of sourceIds) {
      const { cause } = await outcomeOf(async () => {
        for await (const { text, ...rule } of readRules(blobs.read(blobKeys.source(sourceId)))) {
          const names = matcher.namesIn(text);
          rules.push({ ...rule, names, textId: names.length > 0 ? await packs.add(text) : sha256(text) });
        }
      });
      if (cause !== undefined) faults.push({ sourceId, cause });
    }
    return { rules: await withSegments(rules, packs), faults };
  },
};

/** For documents that came with their labels, given here as codes. */
export const readTrainers: Task<
  readonly (Source & { codes: readonly string[] })[],
  { rules: StoredRule[]; faults: SourceFault[] }
> = {
  name: 'read-trainers',
  async run(documents, blobs) {
    const packs = new PackWriter(blobs);
    const rules: MatchedRule[] = [];
    const faults: SourceFault[] = [];
    for (const { id, name, codes } of documents) {
      const text = await outcomeOf(() =>
        readDocument(blobs.read(blobKeys.source(id)), { name, readPdf: textOfPdf }),
      );
      if (text.cause !== undefined) faults.push({ sourceId: id, cause: text.cause });
      else
        rules.push({
          documentNumber: null,
          agencies: [],
          format: 'text',
          names: codes.map(labelKey),
          textId: await packs.add(text.value),
        });
    }
    return { rules: await withSegments(rules, packs), faults };
  },
};

async function withSegments(rules: readonly MatchedRule[], packs: PackWriter): Promise<StoredRule[]> {
  const segments = await packs.finish();
  return rules.map((rule) => ({ ...rule, segment: segments.get(rule.textId) }));
}

export const vectoriseTrainers: Task<
  { segments: readonly Segment[]; taxonomy: Taxonomy; settings: TrainingSettings },
  { vocabulary: string[]; counts: TrainerCounts }
> = {
  name: 'vectorise-trainers',
  async run({ segments, taxonomy, settings }, blobs) {
    // The texts are read three times, as they would not all fit in memory.
    async function* texts(matcher?: NameMatcher): AsyncGenerator<string | Uint8Array> {
      for (const segment of segments) {
        const text = await readSegment(blobs, segment);
        yield matcher ? matcher.withoutNames(text) : text;
      }
    }
    const vocabulary = await learnVocabulary(texts(), settings);
    const plain = await countMatrix(texts(), vocabulary);
    return {
      vocabulary,
      counts: { plain, masked: await countMatrix(texts(new NameMatcher(taxonomy, settings)), vocabulary) },
    };
  },
};

export const trainingJob: Task<{ job: JobName; input: JobInput<JobName> }, unknown> = {
  name: 'training-job',
  run: ({ job, input }) => Promise.resolve(runJob(job, input)),
};

/** Checks a model file, which can be a user's, and stores it with its report and tables under the model's id. */
export const installModel: Task<{ modelId: string; file: Uint8Array }, Outcome<ModelSummary>> = {
  name: 'install-model',
  run: ({ modelId, file }, blobs) =>
    outcomeOf(async () => {
      const model = decodeAnyModel(file);
      // The charting library takes long to load, and no other task needs it.
      const { modelReport } = await import('@regdata/report');
      await blobs.put(blobKeys.modelReport(modelId), [modelReport(model)]);
      // A built-in model's file holds its tables already.
      if (!isTermModel(model))
        await blobs.put(blobKeys.modelTables(modelId), encodeTables(classifierTables(model)));
      await blobs.put(blobKeys.model(modelId), [file]);
      return model.summary;
    }),
};
