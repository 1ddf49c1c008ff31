import pLimit from 'p-limit';

type Begin = <Result>(job: () => Promise<Result>) => Promise<Result>;

/**
 * Runs the jobs that `work` begins, `concurrency` at a time. After a failure it drops the queued jobs and waits for the
 * running ones, so that none still writes into a store that is about to be closed, or a folder about to be removed.
 */
export async function withLimit<Result>(
  concurrency: number,
  work: (begin: Begin) => Promise<Result>,
): Promise<Result> {
  const limit = pLimit({ concurrency, rejectOnClear: true });
  const begun: Promise<unknown>[] = [];
  try {
    return await work((job) => {
      const result = limit(job);
      begun.push(result);
      return result;
    });
  } finally {
    limit.clearQueue();
    await Promise.allSettled(begun);
  }
}
