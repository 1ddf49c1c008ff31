import type { TrainingStage } from '@regdata/domain';
import type { Progress } from '@regdata/service-kit';

/** It counts the effort of the whole training, and not only the stage's, so that the time left is the training's. */
export function reportStage(progress: Progress, stage: TrainingStage, unfinished: number): void {
  const end = stage.effortBefore + stage.fits.length * stage.effort;
  progress.report(stage.name, end - unfinished * stage.effort, end + stage.effortAfter);
}
