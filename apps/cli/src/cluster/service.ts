import { aggregator } from '@regdata/aggregator';
import { classifier } from '@regdata/classifier';
import { runService } from '@regdata/cluster';
import { metadata } from '@regdata/metadata';
import { partSplitter } from '@regdata/part-splitter';
import { trainer } from '@regdata/trainer';
import type { ServiceName } from './service-names.js';

const WITHOUT_API = { 'part-splitter': partSplitter, metadata, trainer, classifier, aggregator };

export async function service(name: ServiceName, version: string): Promise<void> {
  const chosen =
    name === 'text-ingest' || name === 'publisher'
      ? (await import('./with-api.js')).SERVICES_WITH_API[name]
      : { definition: WITHOUT_API[name] };
  await runService(chosen, { version, workerEntry: new URL('./cluster-worker.js', import.meta.url) });
}
