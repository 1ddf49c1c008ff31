import { type LetterChoice, closeDeadLetters, describeLetter } from '@regdata/remote';
import { plural } from '@regdata/wording';

export async function runReplay(ids: readonly string[], options: LetterChoice): Promise<void> {
  const letters = await closeDeadLetters(ids, options);
  const summary = `${options.discard ? 'Discarded' : 'Replayed'} ${plural(letters.length, 'dead letter')}.`;
  console.log(
    letters.length === 0
      ? 'There are no dead letters.'
      : [...letters.map(describeLetter), summary].join('\n'),
  );
}
