import { Progress } from '@regdata/service-kit/progress';
import { Presets, SingleBar } from 'cli-progress';

class ProgressBar extends Progress {
  private readonly bar = new SingleBar(
    { format: '{step} {bar} {value}/{total}', barsize: 30, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  private step = '';

  report(step: string, done: number, total: number): void {
    if (step !== this.step) this.bar.start(total, done, { step: step.padEnd(24) });
    this.step = step;
    this.bar.setTotal(total);
    this.bar.update(done);
  }

  clear(): void {
    this.bar.stop();
  }
}

const LOG_INTERVAL_MS = 60_000;

/** For a pipe or a log: a line now and then, and so nothing at all in a short run. */
class ProgressLog extends Progress {
  private due = performance.now() + LOG_INTERVAL_MS;

  report(step: string, done: number, total: number): void {
    if (performance.now() < this.due) return;
    this.due = performance.now() + LOG_INTERVAL_MS;
    console.error(`${step}: ${done}/${total}`);
  }
}

/** Shows the progress of `work` on standard error. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work(new ProgressLog());
  const progress = new ProgressBar();
  try {
    return await work(progress);
  } finally {
    progress.clear();
  }
}
