import { Progress, SilentProgress } from '@regdata/service-kit';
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

/** Shows one line of progress on a terminal while `work` runs, and nothing in a pipe or a log. */
export async function withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work(new SilentProgress());
  const progress = new ProgressBar();
  try {
    return await work(progress);
  } finally {
    progress.clear();
  }
}
