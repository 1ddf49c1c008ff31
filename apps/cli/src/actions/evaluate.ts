import { type EvaluateOptions, evaluate } from '@regdata/workflows';
import { printEvaluation } from '../print/evaluation.js';

export type EvaluateFlags = EvaluateOptions & { readonly json?: boolean };

export async function runEvaluate(flags: EvaluateFlags): Promise<void> {
  const evaluation = await evaluate(flags);
  console.log(flags.json ? JSON.stringify(evaluation, null, 2) : printEvaluation(evaluation));
}
