import { Inject, Injectable } from '@nestjs/common';
import type { EventData, TrainingStage } from '@regdata/domain';
import { jobOf } from '@regdata/learning';
import { Progress, Workers } from '@regdata/service-kit';
import { FoldHolder } from './fold-holder.js';
import { reportStage } from './stage-progress.js';
import { runFit } from './tasks.js';
import { TrainingStepRepository, fitId } from './training-step.repository.js';

/** Runs the fits that are delivered to this replica. */
@Injectable()
export class Fitter {
  /** The fits in progress, by id, so that a fit which is requested twice does not run twice at once. */
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    @Inject(TrainingStepRepository) private readonly steps: TrainingStepRepository,
    @Inject(FoldHolder) private readonly folds: FoldHolder,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  /** Returns whether the whole stage has ended. */
  async fit({ modelId, stage: number, fit: place }: EventData<'fit.requested'>): Promise<boolean> {
    const stage = await this.steps.getStage(modelId, number);
    const unfinished = await this.steps.unfinished(modelId, stage);
    if (!unfinished.includes(place)) return unfinished.length === 0;
    await this.runOnce(modelId, stage, place);
    const { length } = await this.steps.unfinished(modelId, stage);
    reportStage(this.progress, stage, length);
    return length === 0;
  }

  private runOnce(modelId: string, { fold: number, fits }: TrainingStage, place: number): Promise<void> {
    const fit = fits[place]!;
    const id = fitId(modelId, number, fit);
    const run = async (): Promise<void> => {
      const output = await this.folds.use(modelId, number, (fold, { labels, origin }) =>
        this.workers.run(runFit, { fold, call: jobOf(fit, labels, origin.settings) }),
      );
      await this.steps.saveFit(modelId, number, fit, output);
    };
    const running = this.running.get(id) ?? run().finally(() => this.running.delete(id));
    this.running.set(id, running);
    return running;
  }
}
