import { assembleParts } from '@regdata/cfr';
import { InputError, type Volume, splitIdsOf } from '@regdata/domain';
import type { SplitReader } from '@regdata/repositories';

const MAX_LISTED = 50;

/** Throws an `InputError` that lists where the volumes disagree with themselves, if any does. They must be split. */
export async function refuseDisagreements(splits: SplitReader, volumes: readonly Volume[]): Promise<void> {
  const lines: string[] = [];
  for (const volume of volumes) {
    const [split] = await splits.findMany(splitIdsOf([volume]));
    const { name } = volume.source;
    if (!split)
      throw new InputError(`${name} is not split yet, so it cannot be checked; wait for it, and try again.`);
    if (split.cause !== undefined) throw new InputError(`${name}: ${split.cause}`);
    for (const { status, part, detail, words, restrictions } of assembleParts([
      { volume, split: split.value },
    ]).coverage) {
      const stake = words === undefined ? '' : ` At stake: ${words} words and ${restrictions!} restrictions.`;
      if (status === 'disagreement' || status === 'missing')
        lines.push(`${name}: ${part ? `part ${part}: ` : ''}${detail}${stake}`);
    }
  }
  if (lines.length === 0) return;
  const more = lines.length > MAX_LISTED ? [`And ${lines.length - MAX_LISTED} more.`] : [];
  throw new InputError(
    [
      ...lines.slice(0, MAX_LISTED),
      ...more,
      'Nothing was published or written. Without --strict these are listed in coverage.csv.',
    ].join('\n'),
  );
}
