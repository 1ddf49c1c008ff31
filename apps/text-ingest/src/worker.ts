import { clusterWorker } from '@regdata/cluster/worker';
import { recognisePage } from '@regdata/ocr';
import * as readerTasks from '@regdata/read-api/tasks';
import * as tasks from '@regdata/text-ingest/tasks';

export default clusterWorker([...Object.values(tasks), ...Object.values(readerTasks), recognisePage]);
