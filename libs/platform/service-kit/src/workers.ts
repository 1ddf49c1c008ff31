import type { BlobStore } from '@regdata/storage';
import pLimit, { type LimitFunction } from 'p-limit';
import { Piscina } from 'piscina';

/** CPU work that a service keeps off its event loop. Its input and output must survive a structured clone. */
export interface Task<Input, Output> {
  readonly name: string;
  /**
   * Marks a short task. It may be queued on a busy thread, which then has its next task without waiting for the main
   * one.
   */
  readonly canQueueOnBusyThread?: true;
  run(input: Input, blobs: BlobStore): Promise<Output>;
}

/** What a worker thread's entry file is sent. */
export interface TaskCall {
  readonly name: string;
  readonly input: unknown;
}

export abstract class Workers {
  abstract run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
}

/** Runs tasks on a pool of threads, whose entry file opens the blob store from `workerData` and knows the tasks. */
export class ThreadWorkers extends Workers {
  private readonly pool: Piscina<TaskCall, unknown>;
  private readonly oneToAThread: LimitFunction;
  private isClosed = false;

  /** `ready` threads start at once and are kept; the others start on demand. A service with no tasks has no `entry`. */
  constructor(entry: URL | undefined, threads: number, workerData: unknown, ready = 0) {
    super();
    this.oneToAThread = pLimit(threads);
    this.pool = new Piscina({
      filename: entry?.href ?? null,
      minThreads: Math.min(ready, threads),
      maxThreads: threads,
      concurrentTasksPerWorker: 2,
      idleTimeout: 60_000,
      workerData,
    });
  }

  run<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
    // Reject a task after `close`, because Piscina would start new threads for it.
    const run = (): Promise<Output> =>
      this.isClosed
        ? Promise.reject(new Error('The worker threads have been stopped'))
        : (this.pool.run({ name: task.name, input }) as Promise<Output>);
    return task.canQueueOnBusyThread ? run() : this.oneToAThread(run);
  }

  close(): Promise<void> {
    this.isClosed = true;
    return this.pool.destroy();
  }
}
