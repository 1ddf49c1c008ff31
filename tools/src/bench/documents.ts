import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { RESTRICTION_TERMS } from '@regdata/domain';
import { type Benchmark, REGDATA, readRows, reference, scratch, speedUp } from './benchmark.js';
import { megabytesIn, modelFile, textFiles } from './corpus.js';
import { readAndHash } from './floors.js';
import { alternate, time, timeTogether } from './timing.js';

export const counting: Benchmark = async ({ runs, python }) => {
  const folder = await textFiles();
  const quantGov = [...reference(python, 'quantgov_peer.py'), folder];
  const { ours, peer, hashing } = await alternate(runs, {
    ours: () => time([...REGDATA, 'analyze', folder, '--levels', 'file', '--threads', '2'], scratch('ours')),
    // QuantGov uses only one core, so its two commands run in parallel.
    peer: () =>
      timeTogether([
        time([...quantGov, 'count_words'], scratch('words')),
        time([...quantGov, 'count_occurrences', ...RESTRICTION_TERMS], scratch('terms')),
      ]),
    hashing: () => readAndHash(folder),
  });
  const [words, terms] = [readRows(scratch('words')), readRows(scratch('terms'))];
  const cellsOf = (row: Record<string, string>): string =>
    ['file', 'words', ...RESTRICTION_TERMS].map((name) => row[name]).join();
  assert.deepEqual(
    readRows(scratch('ours')).map(cellsOf),
    words.map((row, at) => cellsOf({ ...row, ...terms[at] })),
  );
  const megabytes = megabytesIn(folder);
  return [
    {
      work: 'Words and terms',
      megabytes,
      ours,
      other: peer,
      finding: speedUp(ours, peer, 15),
      agreement: `${words.length} documents equal`,
    },
    {
      work: '… against reading and hashing',
      megabytes,
      ours,
      other: hashing,
      finding: `${(ours.seconds / hashing.seconds).toFixed(1)}× the time`,
    },
  ];
};

export const classifying: Benchmark = async ({ runs, python }) => {
  const [folder, model] = [await textFiles(), await modelFile()];
  const { ours, peer } = await alternate(runs, {
    ours: () =>
      time(
        [...REGDATA, 'analyze', folder, '--model', model, '--unfiltered', '--threads', '2'],
        scratch('ours'),
      ),
    peer: () => time([...reference(python, 'peer.py'), 'classify', model, folder], scratch('peer')),
  });
  const theirs = readRows(scratch('peer'));
  const gaps = readRows(scratch('ours')).map((row, at) => {
    const { file, ...relevance } = theirs[at]!;
    assert.equal(basename(row['file']!), file);
    return Math.max(
      ...Object.entries(relevance).map(([name, value]) => Math.abs(Number(row[name]) - Number(value))),
    );
  });
  // Python's pattern for a letter also matches characters such as ½, so a few documents get different bigrams there.
  const equal = gaps.filter((gap) => gap < 1e-5).length;
  assert.ok(
    gaps.length === theirs.length && equal >= 0.99 * gaps.length && Math.max(...gaps) < 0.01,
    `${equal} of ${gaps.length} documents agree`,
  );
  const agreement = `${equal} of ${gaps.length} documents within 1e-5, all within ${Math.max(...gaps).toPrecision(1)}`;
  return [
    {
      work: 'Vectorise and classify',
      megabytes: megabytesIn(folder),
      ours,
      other: peer,
      finding: speedUp(ours, peer, 10),
      agreement,
    },
  ];
};
