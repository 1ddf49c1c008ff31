import { clusterWorker } from '@regdata/cluster/worker';
import { recognisePage } from '@regdata/ocr';
import * as tasks from '@regdata/part-splitter/tasks';

export default clusterWorker([...Object.values(tasks), recognisePage]);
