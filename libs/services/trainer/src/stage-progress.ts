import type { TrainingStage } from '@regdata/domain';
import type { Progress } from '@regdata/service-kit';

/**
 * Reports progress as a share of the whole training, not of the stage, so that the time left covers the whole
 * training.
 */
export function reportStage(progress: Progress, stage: TrainingStage, unfinished: number): void {
  const end = stage.effortBefore + stage.fits.length * stage.effort;
  progress.report(stage.name, end - unfinished * stage.effort, end + stage.effortAfter);
}
