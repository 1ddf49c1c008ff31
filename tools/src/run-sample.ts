import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { writeSample } from '@regdata/sample';

const input = join('sample', 'input');
const out = join('sample', 'out');
const { cfr, omb } = writeSample(input);
const options = [
  'build',
  ...cfr,
  '--model',
  'builtin',
  ...omb,
  '--out',
  out,
  '--store',
  join('sample', 'store'),
];

console.log(`To run on real data, get CFR volumes (docs/inputs.md says where), then:

  npx --no-install regdata build --cfr CFR_FOLDER --model builtin --omb omb_bureau_codes.csv --out out

Only --cfr and --out are required.

Building a dataset in ${resolve(out)} from an INVENTED sample. It is not law, and its numbers mean nothing.

regdata ${options.join(' ')}
`);
// The command has the last word, which says how to open the explorer.
const { status } = spawnSync(process.execPath, [join('dist', 'regdata.js'), ...options], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
