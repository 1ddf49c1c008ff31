import { readTable } from '@regdata/formats';
import { readWhole } from '@regdata/formats/documents';
import { type LabelledScores, classifierOf, decodeAnyModel, evaluateModel } from '@regdata/learning';
import { parseEvaluationList } from '@regdata/taxonomy';
import { readWorkbook } from '@regdata/workbook';
import { readNamedFile, withLocation } from '../files/input-file.js';
import { readModelFile } from '../files/model-file.js';
import { type TextSources, textsOf } from './labelled-texts.js';
import { printEvaluation } from './print-evaluation.js';

export interface EvaluateOptions extends TextSources {
  readonly model: string;
  readonly level?: number;
  readonly misses: number;
  readonly json?: boolean;
}

export async function evaluate(options: EvaluateOptions): Promise<string> {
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
  const evaluation = { model: options.model, ...figures };
  return options.json ? JSON.stringify(evaluation, null, 2) : printEvaluation(evaluation);
}
