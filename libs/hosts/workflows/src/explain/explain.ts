import {
  InputError,
  type ModelSummary,
  type Part,
  type PartRef,
  type TrainedIndustry,
  partKey,
} from '@regdata/domain';
import { readModelFile } from '@regdata/input-files';
import { type AnyModel, type Explanation, decodeAnyModel, explainerOf } from '@regdata/learning';
import { EditionReader, type Readers, readersOf } from '@regdata/repositories';
import { type EmbeddedStore, PackReader, blobKeys, readAll, readEmbeddedStore } from '@regdata/storage';

export interface ExplainOptions {
  readonly store: string;
  readonly year?: number;
  readonly title: number;
  readonly part: string;
  readonly industry: string;
  readonly model?: string;
  readonly top: number;
  readonly passages: number;
}

export interface PartExplanation extends Explanation, PartRef {
  readonly year: number;
  readonly industry: TrainedIndustry;
  /** The name of a built-in model. */
  readonly model?: string;
}

export async function explain(options: ExplainOptions): Promise<PartExplanation> {
  const store = await readEmbeddedStore(options.store);
  try {
    const { year, editionId, part } = await publishedPart(readersOf(store.results), options);
    const model = await modelFor(store, editionId, options.model);
    const industry = trainedIndustry(model.summary, options.industry);
    const text = (await new PackReader(store.blobs).read(part.segments)).toString();
    return {
      year,
      title: part.title,
      part: part.part,
      industry,
      ...(model.summary.builtin && { model: model.summary.builtin.name }),
      ...explainerOf(model).explain(text, model.summary.industries.indexOf(industry), {
        bigrams: options.top,
        passages: options.passages,
      }),
    };
  } finally {
    store.close();
  }
}

/** Finds the part in the requested year, or else in the latest year that has it. */
async function publishedPart(
  readers: Readers,
  options: ExplainOptions,
): Promise<{ year: number; editionId: string; part: Part }> {
  const publications = await readers.publications.list();
  for (const { year, editionId } of publications.toReversed()) {
    if (year !== (options.year ?? year)) continue;
    const parts = await readers.assemblies.partsOfEdition(editionId);
    const part = parts.find((each) => partKey(each) === partKey(options));
    if (part) return { year, editionId, part };
  }
  const years = publications.map(({ year }) => year).join(', ') || 'none';
  throw new InputError(
    `${options.store}: the store has no ${options.title} CFR ${options.part}${options.year ? ` in ${options.year}` : ''}. Its years are: ${years}.`,
  );
}

async function modelFor(
  { results, blobs }: EmbeddedStore,
  editionId: string,
  path: string | undefined,
): Promise<AnyModel> {
  if (path !== undefined)
    return readModelFile(path, async (file) => decodeAnyModel(await readAll(file.open())));
  const { modelId, year } = await new EditionReader(results).get(editionId);
  if (modelId === null)
    throw new InputError(
      `The ${year} edition was built without a classifier. Build it with --rules or --model, or pass --model builtin here.`,
    );
  return decodeAnyModel(await readAll(blobs.read(blobKeys.model(modelId))));
}

function trainedIndustry({ industries, untrained }: ModelSummary, code: string): TrainedIndustry {
  const industry = industries.find((each) => each.code === code);
  if (industry) return industry;
  const known = untrained.find((each) => each.code === code);
  throw new InputError(
    known
      ? `Industry ${code} (${known.name}) has no classifier: it has ${known.reason}.`
      : `The model's NAICS list has no code ${code}. classifier_scores.csv lists its codes.`,
  );
}
