import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RESTRICTION_TERMS } from '@regdata/domain';
import { describeWithSharedData, readShared, scratchFolders, sharedPath } from '@regdata/testing';
import { runReference } from '@regdata/tools/servers';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { expectSuccess, regdata } from '../regdata.js';

const scratch = scratchFolders();
/** Phrases that overlap, and the words that are most often first in one. */
const OTHER_TERMS = [
  'may',
  'may not',
  'may not be',
  'not required',
  'in',
  'in accordance with',
  'non-compliance',
  '1',
];

describeWithSharedData('beside QuantGov 0.6.4', () => {
  it('gives every Federal Register document the same words, terms and conditionals', async () => {
    const folder = scratch();
    for (const kind of ['text', 'xml', 'issues']) {
      for (const name of readdirSync(sharedPath(`federal-register/${kind}`)))
        writeFileSync(
          join(folder, `${kind}-${name}.txt`),
          readShared(`federal-register/${kind}/${name}`).toString(),
        );
    }
    const theirs = async (...args) =>
      parse(await runReference('quantgov_peer.py', [folder, ...args]), { columns: true });
    const [words, conditionals] = [await theirs('count_words'), await theirs('conditionals')];
    expect(words).toHaveLength(779);
    for (const terms of [RESTRICTION_TERMS, OTHER_TERMS]) {
      const counted = await theirs('count_occurrences', ...terms, '--total_label', 'restrictions');
      const ours = await regdata(['analyze', folder, '--levels', 'file', '--terms', ...terms], folder);
      expectSuccess(ours);
      expect(parse(ours.stdout, { columns: true })).toEqual(
        words.map((row, at) => ({ ...row, ...counted[at], ...conditionals[at] })),
      );
    }
  });
});
