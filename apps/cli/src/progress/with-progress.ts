import { Progress } from '@regdata/service-kit';
import { TimeLeft } from './time-left.js';

const LOG_INTERVAL_MS = 60_000;

/** Progress for a pipe or a log. It prints at most one line a minute, so a short run prints nothing. */
class ProgressLog extends Progress {
  private readonly timeLeft = new TimeLeft();
  private due = performance.now() + LOG_INTERVAL_MS;

  report(step: string, done: number, total: number): void {
    const left = this.timeLeft.describe(step, done, total);
    if (performance.now() < this.due) return;
    this.due = performance.now() + LOG_INTERVAL_MS;
    console.error(`${step}: ${done}/${total}${left && `, ${left}`}`);
  }
}

/** Shows the progress of `work` on standard error. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work(new ProgressLog());
  const progress = new (await import('./progress-bar.js')).ProgressBar();
  try {
    return await work(progress);
  } finally {
    progress.clear();
  }
}
