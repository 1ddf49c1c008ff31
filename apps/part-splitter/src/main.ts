import { runService } from '@regdata/cluster';
import { partSplitter } from '@regdata/part-splitter';

await runService({
  definition: partSplitter,
  workerEntry: new URL('./part-splitter-worker.js', import.meta.url),
});
