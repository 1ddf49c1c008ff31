import { type TrainOptions, train } from '@regdata/workflows';
import { contextFor } from '../context.js';
import { describeModel, describeSize } from '../print/model-summary.js';
import { reportFaults } from '../print/skipped.js';

export async function runTrain(options: TrainOptions): Promise<void> {
  const { training, report, faults } = await train(options, contextFor(options), (size) =>
    console.log(`${describeSize(size)}\n`),
  );
  console.log(
    [...describeModel(training), `Wrote the model to ${options.out} and its report to ${report}`].join('\n'),
  );
  reportFaults(faults);
}
