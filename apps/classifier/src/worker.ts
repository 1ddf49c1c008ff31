import * as tasks from '@regdata/classifier/tasks';
import { clusterWorker } from '@regdata/cluster/worker';

export default clusterWorker(Object.values(tasks));
