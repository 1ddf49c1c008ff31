import { Progress } from '@regdata/service-kit';
import { Presets, SingleBar } from 'cli-progress';
import { TimeLeft } from './time-left.js';

export class ProgressBar extends Progress {
  private readonly bar = new SingleBar(
    { format: '{step} {bar} {value}/{total} {left}', barsize: 30, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  private readonly timeLeft = new TimeLeft();
  private step = '';

  report(step: string, done: number, total: number): void {
    if (step !== this.step) this.bar.start(total, done, { step: step.padEnd(24), left: '' });
    this.step = step;
    this.bar.setTotal(total);
    this.bar.update(done, { left: this.timeLeft.describe(step, done, total) });
  }

  override clear(): void {
    this.bar.stop();
    this.step = '';
  }
}
