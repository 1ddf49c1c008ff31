import { workerData } from 'node:worker_threads';
import { BlockingBlobStore } from '@regdata/storage';
import { taskRunner } from './run-task.js';

/** The entry of each worker thread of an embedded run. */
export default taskRunner(new BlockingBlobStore((workerData as { blobFolder: string }).blobFolder));
