// Records this checkout's interface as that of a release: tsx e2e/src/released/record.ts COMMIT
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { environmentSchema } from '@regdata/cluster';
import { interfaceFacts } from './interface-facts.js';

const [commit] = process.argv.slice(2);
if (!commit) throw new Error("Give the release's commit.");
const facts = await interfaceFacts(process.cwd(), Object.keys(environmentSchema.shape));
const folder = join('e2e', 'fixtures', `release-${commit}`);
// This fails if the folder exists, because a released fixture is never rebuilt.
mkdirSync(folder);
writeFileSync(join(folder, 'interface.txt.gz'), gzipSync(`${facts.join('\n')}\n`));
copyFileSync(join('dist', 'index.d.ts'), join(folder, 'exports.txt'));
