// Trains the built-in models again, and prints the figures of docs/builtin-model.md. Arguments name the models to train.
import { writeFileSync } from 'node:fs';
import { builtinModelPath } from '@regdata/builtin-models';
import { BUILTIN_NAMES, isBuiltinName } from '@regdata/domain';
import { encodeTermModel, trainTermModel } from '@regdata/learning';
import { heldOutFigures } from './figures.js';
import { readParts } from './public-texts.js';
import { readLabelledTexts, sourcesOf } from './sources.js';

const asked = process.argv.slice(2);
if (!asked.every(isBuiltinName))
  throw new Error(`Unknown model name. The built-in models are: ${BUILTIN_NAMES.join(', ')}.`);

const parts = await readParts();
const texts = await readLabelledTexts(parts);
for (const name of asked.length > 0 ? asked : BUILTIN_NAMES) {
  const training = trainTermModel(await sourcesOf(name, texts), (step) => console.error(`${name}: ${step}`));
  const file = encodeTermModel(training.model);
  writeFileSync(builtinModelPath(name), file);
  console.log([`${name}: ${file.length} bytes`, ...(await heldOutFigures(training, parts))].join('\n'));
}
