import { classifier } from '@regdata/classifier';
import { runService } from '@regdata/cluster';

await runService({
  definition: classifier,
  workerEntry: new URL('./classifier-worker.js', import.meta.url),
});
