import type { LevelEvaluation } from './evaluation.js';

/** The models that come with the package, each with the vintage of its NAICS. */
export const BUILTIN_VINTAGES = { builtin: '2007', 'builtin-2022': '2022' } as const;
export type BuiltinName = keyof typeof BUILTIN_VINTAGES;
export const BUILTIN_NAMES = Object.keys(BUILTIN_VINTAGES) as [BuiltinName, ...BuiltinName[]];

export function isBuiltinName(name: string): name is BuiltinName {
  return Object.hasOwn(BUILTIN_VINTAGES, name);
}

/** The notice shown with a built-in model's scores, so that nobody cites them as the Mercatus Center's. */
export const BUILTIN_NOTICE =
  "It is not RegData's model: it was trained on Census's texts and on model-labelled parts, rulemakings and word lists, so its figures differ from those that the Mercatus Center publishes.";

/** What a built-in model was made from, and how it did on titles of the CFR that it had not seen. */
export interface BuiltinCard {
  readonly name: BuiltinName;
  readonly sources: {
    readonly parts: number;
    readonly rulemakings: number;
    readonly listedTerms: number;
  };
  /** The number of words and phrases in its vocabulary. */
  readonly terms: number;
  /** Its results on the test parts. Each part was scored by a model trained without that part's title. */
  readonly heldOut: readonly LevelEvaluation[];
}
