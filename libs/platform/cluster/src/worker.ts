import { workerData } from 'node:worker_threads';
import { type Task, taskRunner } from '@regdata/service-kit';
import { S3BlobStore, type S3Settings } from '@regdata/storage/s3';

/** Makes what the `worker.ts` of a service exports. Each thread opens its own client of the bucket. */
export function clusterWorker(tasks: readonly Task<never, unknown>[]): ReturnType<typeof taskRunner> {
  return taskRunner(tasks, new S3BlobStore(workerData as S3Settings));
}
