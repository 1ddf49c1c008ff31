import { workerData } from 'node:worker_threads';
import { S3BlobStore, type S3Settings } from '@regdata/storage/s3';
import { taskRunner } from '../run-task.js';

/** The entry of each worker thread of a service in a cluster. */
export default taskRunner(new S3BlobStore(workerData as S3Settings));
