import { BUILTIN_NOTICE } from './builtin-model.js';
import type { GuideSummary, ModelSummary } from './model-summary.js';

/**
 * The fewest trainers that a citable model needs. The guide has tens of thousands. Labels that a user gives are cleaner
 * than labels from matched names, so fewer are enough.
 */
const MIN_TRAINERS = { matched: 2000, given: 100 };
const MAX_SHARE_OF_ONE_NAME = 0.5;
const MIN_MASKED_F1 = 0.5;

/** What a reader must know before citing a model's results, if anything. */
export function noticeOf(model: ModelSummary): string | null {
  if (model.builtin) return BUILTIN_NOTICE;
  const reasons = reasonsNotToCite(model);
  return reasons.length > 0 ? `Do not cite this model's results. ${reasons.join(' ')}` : null;
}

/** Why a trained model's results should not be cited. Good scores on few or unbalanced trainers prove little. */
function reasonsNotToCite({
  labelling: { trainers },
  names,
  industries,
  hasGivenLabels,
}: GuideSummary): string[] {
  const reasons: string[] = [];
  const needed = MIN_TRAINERS[hasGivenLabels ? 'given' : 'matched'];
  if (trainers < needed)
    reasons.push(
      `It has only ${trainers.toLocaleString('en-US')} trainers, and needs at least ${needed.toLocaleString('en-US')}.`,
    );
  const [top] = names;
  // Among a user's own few categories, one may well label most documents.
  if (!hasGivenLabels && top && top.trainers > MAX_SHARE_OF_ONE_NAME * trainers)
    reasons.push(
      `One name, "${top.name}", labels ${Math.round((100 * top.trainers) / trainers)}% of the trainers.`,
    );
  const passing = industries.filter(({ scores }) => scores.passesFilter);
  const failingMasked = passing.filter(({ scores }) => (scores.maskedF1?.mean ?? 1) < MIN_MASKED_F1);
  if (passing.length === 0) reasons.push('None of its classifiers passes the filter.');
  else if (!hasGivenLabels && 2 * failingMasked.length > passing.length)
    reasons.push(
      'Most industries that pass the filter are found only in texts that name them, which few parts do.',
    );
  return reasons;
}
