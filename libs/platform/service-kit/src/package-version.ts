import { readFileSync } from 'node:fs';

/** Every bundle lies directly in `dist`, so the package's manifest is one folder up. */
export function packageVersion(): string {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
