import { currentSubject } from '@regdata/messaging/kafka';
import { Progress, type WorkDone } from '@regdata/service-kit';
import type { Metrics } from './metrics.js';
import type { TrainingProgressRepository } from './training-progress.repository.js';

const REPORT_MS = 1000;

/** Stores a training's progress for `status` to read, and adds completed work to the metrics. */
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
    // A failed write is ignored, because the next report replaces it.
    this.repository.save(modelId, { step, done, total }).catch(() => undefined);
  }

  override tally(work: WorkDone): void {
    this.metrics.tally(work);
  }
}
