import { clusterWorker } from '@regdata/cluster/worker';
import * as tasks from '@regdata/publisher/tasks';
import * as readerTasks from '@regdata/read-api/tasks';

export default clusterWorker([...Object.values(tasks), ...Object.values(readerTasks)]);
