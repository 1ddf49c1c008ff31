import { NAICS_LEVELS, type NameUse, type TrainedIndustry, compareText, sha256 } from '@regdata/domain';
import { type ScoredText, evaluateLevel } from '../../evaluation/labelled-texts.js';
import type { TermModel } from '../term-model.js';
import { type Corpus, type Example, corpusOf } from './corpus.js';
import { type TitleValidation, crossValidateTitles } from './cross-validate-titles.js';
import { fitWeights } from './fit-weights.js';
import { heldOutScores } from './held-out-scores.js';
import type { LabelledText, Sources } from './sources.js';

/** An example as scored by the model that was trained without its title. */
export type HeldOutText = Example & ScoredText;

export interface TermTraining extends Pick<TitleValidation, 'classifierWithout'> {
  readonly model: TermModel;
  readonly heldOut: readonly HeldOutText[];
}

/** A third of the parts, chosen by a hash of their names. The method and its constants are tuned on the others. */
export function isTestPart({ kind, name }: LabelledText): boolean {
  return kind === 'part' && parseInt(sha256(name).slice(0, 8), 16) % 3 === 0;
}

/** The same sources give the same model, bit for bit. */
export function trainTermModel(sources: Sources, report: (step: string) => void): TermTraining {
  report('Reading the texts');
  const corpus = corpusOf(sources);
  const { tree, terms, examples, lists } = corpus;
  const { networks, classifierWithout } = crossValidateTitles(corpus, report);
  report('Scoring the held-out texts');
  const heldOut = examples.map((example) => ({
    ...example,
    right: new Set([...example.targets.keys()].flatMap((place) => tree.industries[place]?.code ?? [])),
    isHousekeeping: example.label === 'housekeeping',
    probabilities: classifierWithout(example.title).classify(example.text),
  }));
  const counted = (kind: Example['kind']): number => examples.filter((each) => each.kind === kind).length;
  const summary: TermModel['summary'] = {
    builtin: {
      name: sources.name,
      sources: {
        parts: counted('part'),
        rulemakings: counted('rulemaking'),
        listedTerms: new Set([...lists.values()].flatMap((list) => [...list.keys()])).size,
      },
      terms: terms.length,
      heldOut: NAICS_LEVELS.map((level) => evaluateLevel(tree.industries, heldOut.filter(isTestPart), level)),
    },
    vintage: sources.taxonomy.vintage,
    trainingSetChecksum: sha256(JSON.stringify(examples.map(({ text, label }) => [sha256(text), label]))),
    names: labelUses(corpus),
    industries: scoredIndustries(corpus, heldOut),
    untrained: [],
  };
  return {
    model: { summary, terms, weights: fitWeights(corpus, examples), networks },
    heldOut,
    classifierWithout,
  };
}

/** Scores each industry on the held-out texts. A text that has the industry only in `also` is left out of its score. */
function scoredIndustries({ tree }: Corpus, heldOut: readonly HeldOutText[]): TrainedIndustry[] {
  return tree.industries.map((industry, place) => {
    const clear = heldOut.filter(({ targets }) => (targets.get(place) ?? 1) === 1);
    const labels = Uint8Array.from(clear, ({ targets }) => targets.get(place) ?? 0);
    return {
      ...industry,
      positives: labels.reduce((sum, label) => sum + label, 0),
      scores: heldOutScores(
        labels,
        Float64Array.from(clear, ({ probabilities }) => probabilities[place]!),
      ),
    };
  });
}

/** Industries that share a name, as a parent and its only child do, share a row. */
function labelUses({ tree, examples }: Corpus): NameUse[] {
  const uses = new Map<string, { codes: Set<string>; trainers: Set<Example> }>();
  for (const example of examples) {
    for (const code of typeof example.label === 'string' ? [] : example.label.main) {
      const name = tree.industries[tree.placeOf(code)]!.name.toLowerCase();
      const use = uses.get(name) ?? { codes: new Set(), trainers: new Set() };
      uses.set(name, { codes: use.codes.add(code), trainers: use.trainers.add(example) });
    }
  }
  return [...uses]
    .map(([name, { codes, trainers }]) => ({ name, codes: [...codes].sort(), trainers: trainers.size }))
    .sort((a, b) => b.trainers - a.trainers || compareText(a.name, b.name));
}
