import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Bundled libraries and fonts may be passed on only with their licences. */
export function licencesOf(inputs: readonly string[]): string {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const notices = [...packages].sort().flatMap((folder) =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && /^(licen[cs]e|notice)/i.test(entry.name))
      .map(
        ({ name }) =>
          `==== ${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(join(folder, name), 'utf8')}`,
      ),
  );
  return notices.join('\n\n');
}
