import { Progress } from '@regdata/service-kit/progress';
import { Presets, SingleBar } from 'cli-progress';

export class ProgressBar extends Progress {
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
