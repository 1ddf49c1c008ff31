import { type ExplainOptions, explain } from '@regdata/workflows';
import { printExplanation } from '../print/explanation.js';

export type ExplainFlags = ExplainOptions & { readonly json?: boolean };

export async function runExplain(flags: ExplainFlags): Promise<void> {
  const explanation = await explain(flags);
  console.log(flags.json ? JSON.stringify(explanation, null, 2) : printExplanation(explanation));
}
