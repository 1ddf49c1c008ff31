import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './benchmark.js';
import { type Timing, time, timeTogether } from './timing.js';

// Baselines: minimal scripts that process the same bytes, to show how much of our time is just input and output.

/** Reads and hashes every file of a folder, on one thread. */
export function readAndHash(folder: string): Promise<Timing> {
  const script = `for (const name of fs.readdirSync(process.argv[1]))
    require('crypto').createHash('sha256').update(fs.readFileSync(process.argv[1] + '/' + name)).digest()`;
  return time([process.execPath, '-e', script, folder], scratch('hash'));
}

/** Replaces every file under a folder with a copy that it hashes on the way, in two processes that share the bytes evenly. */
export function rewriteAndHash(folder: string): Promise<Timing> {
  const script = `const buffer = Buffer.alloc(1 << 19);
    for (const path of process.argv.slice(1)) {
      const [from, to] = [fs.openSync(path), fs.openSync(path + '.new', 'w')];
      const hash = require('crypto').createHash('sha256');
      for (let read; (read = fs.readSync(from, buffer)) > 0; fs.writeSync(to, buffer, 0, read))
        hash.update(buffer.subarray(0, read));
      hash.digest();
      [from, to].forEach((file) => fs.closeSync(file));
      fs.rename(path + '.new', path, (error) => assert.ifError(error));
    }`;
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : []))
    .map((path) => ({ path, bytes: statSync(path).size }));
  const halves = [0, 1].map(() => ({ paths: [] as string[], bytes: 0 }));
  for (const { path, bytes } of files.sort((a, b) => b.bytes - a.bytes)) {
    const [smaller] = halves.sort((a, b) => a.bytes - b.bytes);
    smaller!.paths.push(path);
    smaller!.bytes += bytes;
  }
  return timeTogether(
    halves.map(({ paths }) => time([process.execPath, '-e', script, ...paths], scratch('hash'))),
  );
}
