import { seededRandom } from '@regdata/testing';
import { expect, it } from 'vitest';
import { weightsByFeature } from './logit-weights.js';
import { Margins } from './margins.js';

const WIDTH = 3000;
const random = seededRandom(1);
const someFeatures = (share) => [...Array(WIDTH).keys()].filter(() => random() < share);
const valuesFor = (features) => features.map(() => Math.fround(random() - 0.5));

it.each([[[]], [[0]], [[0.001, 0.1, 0, 1]]])('gives the exact margins of logits as dense as %j', (shares) => {
  const logits = shares
    .map(someFeatures)
    .map((features) => ({ intercept: random(), features, weights: valuesFor(features) }));
  const margins = new Margins(weightsByFeature(logits, WIDTH));
  for (const features of [1, 0, 0.01, 0.5].map(someFeatures)) {
    const values = valuesFor(features);
    const byFeature = new Map(features.map((feature, at) => [feature, values[at]]));
    expect([
      ...margins.of({ indexes: Int32Array.from(features), values: Float32Array.from(values) }),
    ]).toEqual(
      logits.map(({ intercept, features: own, weights }) =>
        own.reduce((sum, feature, at) => sum + weights[at] * (byFeature.get(feature) ?? 0), intercept),
      ),
    );
  }
});
