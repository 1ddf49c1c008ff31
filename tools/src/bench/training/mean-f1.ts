import { Classifier, type Model, measure } from '@regdata/learning';

/** The mean F1 over a model's classes. Each label set holds the indexes in `texts` of one class's positives. */
export function meanF1(
  model: Model,
  texts: readonly string[],
  labelSets: readonly (readonly number[])[],
): number {
  const classifier = new Classifier(model);
  const rows = texts.map((text) => classifier.classify(text));
  const scores = labelSets.map((positives, place) => {
    const labels = Uint8Array.from(texts.keys(), (at) => Number(positives.includes(at)));
    return measure(
      labels,
      Float64Array.from(rows, (row) => row[place]!),
    ).f1;
  });
  return scores.reduce((sum, f1) => sum + f1) / scores.length;
}
