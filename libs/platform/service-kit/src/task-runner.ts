import type { BlobStore } from '@regdata/storage';
import type { Task, TaskCall } from './workers.js';

/** Makes what a worker thread's entry file exports: a function that runs any of these tasks by its name. */
export function taskRunner(
  tasks: readonly Task<never, unknown>[],
  blobs: BlobStore,
): (call: TaskCall) => Promise<unknown> {
  return ({ name, input }) => {
    const task = tasks.find((known) => known.name === name);
    if (!task) throw new Error(`No task is named ${name}`);
    return task.run(input as never, blobs);
  };
}
