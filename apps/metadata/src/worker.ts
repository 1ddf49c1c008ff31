import { clusterWorker } from '@regdata/cluster/worker';
import * as tasks from '@regdata/metadata/tasks';

export default clusterWorker(Object.values(tasks));
