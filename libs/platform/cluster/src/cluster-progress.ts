import { currentSubject } from '@regdata/messaging/kafka';
import { Progress, type WorkDone } from '@regdata/service-kit';
import type { Metrics } from './metrics.js';
import type { TrainingProgressRepository } from './training-progress.repository.js';

const REPORT_MS = 1000;

/** Puts a training's progress where `status` finds it, and work done in the metrics. */
export class ClusterProgress extends Progress {
  private step = '';
  private due = 0;

  constructor(
    private readonly repository: TrainingProgressRepository,
    private readonly metrics: Metrics,
  ) {
    super();
  }

  report(step: string, done: number, total: number): void {
    const { modelId } = currentSubject();
    if (modelId === undefined || (step === this.step && performance.now() < this.due)) return;
    this.step = step;
    this.due = performance.now() + REPORT_MS;
    // The next report replaces one that is lost.
    this.repository.save(modelId, { step, done, total }).catch(() => undefined);
  }

  override tally(work: WorkDone): void {
    this.metrics.tally(work);
  }
}
