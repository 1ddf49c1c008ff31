import { readTable } from '@regdata/formats';
import { readWhole } from '@regdata/formats/documents';
import { readModelFile, readNamedFile, withLocation } from '@regdata/input-files';
import {
  type LabelledScores,
  type ModelEvaluation,
  classifierOf,
  decodeAnyModel,
  evaluateModel,
} from '@regdata/learning';
import { parseEvaluationList } from '@regdata/taxonomy';
import { readWorkbook } from '@regdata/workbook';
import { type TextSources, textsOf } from './labelled-texts.js';

export interface EvaluateOptions extends TextSources {
  readonly model: string;
  readonly level?: number;
  readonly misses: number;
}

export async function evaluate(options: EvaluateOptions): Promise<ModelEvaluation & { model: string }> {
  const model = await readModelFile(options.model, async (file) =>
    decodeAnyModel(await readWhole(file.open())),
  );
  const rows = await readNamedFile(options.labels, async (file) =>
    parseEvaluationList(await readTable(file.open(), readWorkbook)),
  );
  const classifier = classifierOf(model);
  const scored: LabelledScores[] = [];
  for await (const { row, text } of textsOf(rows, options))
    scored.push({ ...row, probabilities: classifier.classify(text) });
  const figures = await withLocation(options.labels, () => evaluateModel(model.summary, scored, options));
  return { model: options.model, ...figures };
}
