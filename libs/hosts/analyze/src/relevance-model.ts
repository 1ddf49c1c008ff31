import { InputError, type ModelSummary } from '@regdata/domain';
import { readWhole } from '@regdata/formats/documents';
import { modelPathOf, readNamedFile } from '@regdata/input-files';
import {
  type ClassifierTables,
  type EstimatorTables,
  type TermModel,
  type UnreadEstimators,
  decodeEstimators,
  decodeModelHead,
  decodeTermModel,
  estimatorTables,
  featureTables,
  isTermModelFile,
  unpackModel,
} from '@regdata/learning';

/**
 * A model, and those of its classes that get a column. It is built once, as plain data that every thread can be sent.
 */
export interface RelevanceModel {
  readonly tables: ClassifierTables | TermModel;
  readonly classes: readonly { readonly code: string; readonly place: number }[];
  /** How many classes were left out because they fail the filter. */
  readonly weakClasses: number;
}

export interface ClassChoice {
  readonly level?: number;
  readonly unfiltered?: boolean;
}

/** The input for decoding a model's estimators, which is the half of loading that another thread can do. */
export interface EstimatorOrder {
  readonly rest: UnreadEstimators;
  readonly bigrams: number;
}

export function loadEstimators({ rest, bigrams }: EstimatorOrder): EstimatorTables {
  return estimatorTables(decodeEstimators(rest), bigrams);
}

type Helper = (order: EstimatorOrder) => Promise<EstimatorTables>;

/** Reads the model file and starts to decompress it in the background. The returned function finishes the loading. */
export async function beginLoading(
  model: string,
  choice: ClassChoice,
): Promise<(helper: Helper) => Promise<RelevanceModel>> {
  const path = modelPathOf(model);
  const unpacked = unpackModel(await readNamedFile(path, (file) => readWhole(file.open())));
  return (helper) => readNamedFile(path, async () => relevanceModel(await unpacked, choice, helper));
}

async function relevanceModel(
  file: Uint8Array,
  choice: ClassChoice,
  helper: Helper,
): Promise<RelevanceModel> {
  if (isTermModelFile(file)) {
    const model = decodeTermModel(file);
    return { tables: model, ...chooseClasses(model.summary, choice) };
  }
  const { head, rest } = decodeModelHead(file);
  const classes = chooseClasses(head.summary, choice);
  const [estimators, features] = await Promise.all([
    helper({ rest, bigrams: head.vocabulary.length }),
    Promise.resolve(head).then(featureTables),
  ]);
  return { tables: { ...features, ...estimators }, ...classes };
}

function chooseClasses(
  { industries }: ModelSummary,
  { level, unfiltered }: ClassChoice,
): Omit<RelevanceModel, 'tables'> {
  const ofLevel = [...industries.entries()].filter(([, each]) => each.level === (level ?? each.level));
  if (ofLevel.length === 0) throw new InputError(`the model has no class of level ${String(level)}`);
  const shown = ofLevel.filter(([, { scores }]) => scores.passesFilter || unfiltered);
  return {
    classes: shown.map(([place, { code }]) => ({ code, place })),
    weakClasses: ofLevel.length - shown.length,
  };
}
