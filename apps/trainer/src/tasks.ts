import {
  type Segment,
  type SourceFault,
  type Taxonomy,
  type TrainingSettings,
  blobKeys,
  outcomeOf,
  sha256,
} from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import {
  LassoLogit,
  type Logit,
  type SparseMatrix,
  countMatrix,
  documentFrequencies,
  inverseFrequencies,
  labelsOf,
  learnVocabulary,
  stack,
  tfIdf,
  transpose,
  vectorAt,
} from '@regdata/learning';
import type { Task } from '@regdata/service-kit';
import { PackWriter, readSegment } from '@regdata/storage';
import { type MatchedRule, NameMatcher } from '@regdata/taxonomy';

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
    const matcher = new NameMatcher(taxonomy, settings.blacklist);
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
    const segments = await packs.finish();
    return { rules: rules.map((rule) => ({ ...rule, segment: segments.get(rule.textId) })), faults };
  },
};

export const vectoriseTrainers: Task<
  { segments: readonly Segment[]; settings: TrainingSettings },
  { vocabulary: string[]; frequencies: Int32Array; columns: SparseMatrix }
> = {
  name: 'vectorise-trainers',
  async run({ segments, settings }, blobs) {
    async function* texts(): AsyncGenerator<Uint8Array> {
      for (const segment of segments) yield await readSegment(blobs, segment);
    }
    const vocabulary = await learnVocabulary(texts(), settings);
    const counts = await countMatrix(texts(), vocabulary);
    const rows = segments.map((_segment, row) => vectorAt(counts, row));
    const frequencies = documentFrequencies(rows, vocabulary.length);
    const idf = inverseFrequencies(frequencies, rows.length);
    return {
      vocabulary,
      frequencies,
      columns: transpose(
        stack(
          rows.map((row) => tfIdf(row, idf)),
          vocabulary.length,
        ),
      ),
    };
  },
};

export const fitLogit: Task<{ columns: SparseMatrix; positives: readonly number[]; c: number }, Logit> = {
  name: 'fit-logit',
  run: ({ columns, positives, c }) =>
    Promise.resolve(new LassoLogit(columns, labelsOf(positives, columns.width)).fit(c)),
};
