import { InputError } from '@regdata/domain';
import { readWhole } from '@regdata/formats/documents';
import {
  type ClassifierTables,
  type EstimatorTables,
  decodeEstimators,
  decodeModelHead,
  estimatorTables,
  featureTables,
  unpackModel,
} from '@regdata/learning';
import { readNamedFile } from '../files/input-file.js';

/** A model, and the classes of it that get a column. It is made once, and is plain data for every thread. */
export interface RelevanceModel {
  readonly tables: ClassifierTables;
  readonly classes: readonly { readonly code: string; readonly place: number }[];
  /** How many were left out as weak. */
  readonly weakClasses: number;
}

export interface ClassChoice {
  readonly level?: number;
  readonly unfiltered?: boolean;
}

/** The half of loading a model that another thread can do. */
export interface EstimatorOrder {
  readonly rest: Uint8Array;
  readonly bigrams: number;
}

export function loadEstimators({ rest, bigrams }: EstimatorOrder): EstimatorTables {
  return estimatorTables(decodeEstimators(rest), bigrams);
}

type Helper = (order: EstimatorOrder) => Promise<EstimatorTables>;

/** Reads the file, and begins to unpack it in the background. The function that it gives does the rest. */
export async function beginLoading(
  path: string,
  choice: ClassChoice,
): Promise<(helper: Helper) => Promise<RelevanceModel>> {
  const unpacked = unpackModel(await readNamedFile(path, (file) => readWhole(file.open())));
  return (helper) => readNamedFile(path, async () => relevanceModel(await unpacked, choice, helper));
}

async function relevanceModel(
  file: Uint8Array,
  { level, unfiltered }: ClassChoice,
  helper: Helper,
): Promise<RelevanceModel> {
  const { head, rest } = decodeModelHead(file);
  const ofLevel = [...head.summary.industries.entries()].filter(
    ([, each]) => each.level === (level ?? each.level),
  );
  if (ofLevel.length === 0) throw new InputError(`the model has no class of level ${String(level)}`);
  const shown = ofLevel.filter(([, { scores }]) => scores.passesFilter || unfiltered);
  const [estimators, features] = await Promise.all([
    helper({ rest, bigrams: head.vocabulary.length }),
    Promise.resolve(head).then(featureTables),
  ]);
  return {
    tables: { ...features, ...estimators },
    classes: shown.map(([place, { code }]) => ({ code, place })),
    weakClasses: ofLevel.length - shown.length,
  };
}
