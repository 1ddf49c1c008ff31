import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { SERVICES } from '../cluster/chart.js';
import { commandFacts } from './command-facts.js';
import { type Schema, schemaFacts } from './schema-facts.js';
import { serviceFacts } from './service-facts.js';

interface AsyncApi {
  readonly channels: Record<string, { address: string; messages: Record<string, { payload: Schema }> }>;
}

/**
 * Describes what programs can rely on in a built checkout, as sorted lines. A later release may add lines, but it must
 * keep each one. `settings` are the names of the environment variables that its services read.
 */
export async function interfaceFacts(root: string, settings: readonly string[]): Promise<string[]> {
  const read = (path: string): object => parse(readFileSync(join(root, path), 'utf8')) as object;
  const events = read('docs/asyncapi.yaml') as AsyncApi;
  const values = read('deploy/helm/regdata/values.schema.json');
  const facts = [
    ...(await commandFacts(root)),
    ...Object.values(events.channels).flatMap(({ address, messages }) =>
      Object.values(messages).flatMap(({ payload }) =>
        schemaFacts(`event ${address}`, payload, 'output', events),
      ),
    ),
    ...schemaFacts('chart values', values, 'input', values),
    ...settings.map((name) => `setting ${name}`),
  ];
  for (const name of SERVICES) facts.push(...(await serviceFacts(root, name)));
  return [...new Set(facts)].sort();
}
