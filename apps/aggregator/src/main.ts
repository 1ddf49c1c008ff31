import { aggregator } from '@regdata/aggregator';
import { runService } from '@regdata/cluster';

await runService({
  definition: aggregator,
});
