import { runService } from '@regdata/cluster';
import { trainer } from '@regdata/trainer';

await runService({
  definition: trainer,
  workerEntry: new URL('./trainer-worker.js', import.meta.url),
});
