import { clusterWorker } from '@regdata/cluster/worker';
import * as tasks from '@regdata/trainer/tasks';

export default clusterWorker(Object.values(tasks));
