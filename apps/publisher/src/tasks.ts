import { type RelevanceRows, relevanceChunks } from '@regdata/dataset';
import { type Segment, blobKeys } from '@regdata/domain';
import { Classifier, type Model, decodeModel, explain } from '@regdata/learning';
import {
  type RestrictiveSentence,
  type SentenceChange,
  type TextPage,
  type TextQuery,
  type WeighedBigram,
  restrictiveSentences,
  sentenceChanges,
  textPage,
} from '@regdata/query';
import type { Task } from '@regdata/service-kit';
import { type BlobStore, putWithChecksum, readAll, readPartText } from '@regdata/storage';

const BIGRAMS_EACH_WAY = 10;

interface Text {
  readonly segments: readonly Segment[];
  readonly terms: readonly string[];
}

interface Industry {
  readonly modelId: string;
  /** In the model's list. */
  readonly place: number;
}

/** Loading a model takes a second or more, so each thread keeps the latest. */
let loaded: { modelId: string; model: Model; classifier: Classifier } | undefined;

async function evidenceIn(
  text: string,
  { modelId, place }: Industry,
  blobs: BlobStore,
): Promise<WeighedBigram[]> {
  if (loaded?.modelId !== modelId) {
    const model = decodeModel(await readAll(blobs.read(blobKeys.model(modelId))));
    loaded = { modelId, model, classifier: new Classifier(model) };
  }
  const limits = { bigrams: BIGRAMS_EACH_WAY, passages: 0 };
  const { raised, lowered } = explain(loaded.model, text, place, limits, loaded.classifier);
  return [...raised, ...lowered].map(({ bigram, occurrences, effect }) => ({ bigram, occurrences, effect }));
}

export const markPage: Task<
  Text & Pick<TextQuery, 'page' | 'at'> & { industry: Industry | null },
  TextPage | null
> = {
  name: 'mark-page',
  async run({ segments, terms, industry, page, at }, blobs) {
    const text = await readPartText(blobs, segments);
    return textPage(text, terms, industry ? await evidenceIn(text, industry, blobs) : [], { page, at });
  },
};

export const listSentences: Task<Text, RestrictiveSentence[]> = {
  name: 'list-sentences',
  run: async ({ segments, terms }, blobs) => restrictiveSentences(await readPartText(blobs, segments), terms),
};

export const compareSentences: Task<Text & { earlier: readonly Segment[] }, SentenceChange[]> = {
  name: 'compare-sentences',
  run: async ({ earlier, segments, terms }, blobs) =>
    sentenceChanges(await readPartText(blobs, earlier), await readPartText(blobs, segments), terms),
};

export const writeRelevanceFile: Task<
  { key: string; header: string; rows: RelevanceRows },
  { bytes: number; sha256: string }
> = {
  name: 'write-relevance-file',
  isBrief: true,
  run: ({ key, header, rows }, blobs) => putWithChecksum(blobs, key, [header], relevanceChunks(rows)),
};
