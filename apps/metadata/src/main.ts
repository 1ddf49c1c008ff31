import { runService } from '@regdata/cluster';
import { metadata } from '@regdata/metadata';

await runService({
  definition: metadata,
  workerEntry: new URL('./metadata-worker.js', import.meta.url),
});
