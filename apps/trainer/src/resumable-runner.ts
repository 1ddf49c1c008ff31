import { derivedId } from '@regdata/domain';
import type { JobInput, JobName, JobOutput, JobRunner } from '@regdata/learning';
import type { Progress, Workers } from '@regdata/service-kit';
import type { ResultStore } from '@regdata/storage';
import { trainingJob } from './tasks.js';

/** Runs one model's training on worker threads, storing each step so that a killed training resumes. */
export class ResumableRunner implements JobRunner {
  constructor(
    private readonly modelId: string,
    private readonly results: ResultStore,
    private readonly workers: Workers,
    private readonly progress: Progress,
  ) {}

  run<Name extends JobName>(job: Name, input: JobInput<Name>): Promise<JobOutput<Name>> {
    return this.workers.run(trainingJob, { job, input }) as Promise<JobOutput<Name>>;
  }

  async remember<Result>(step: string, compute: () => Promise<Result>): Promise<Result> {
    const id = derivedId('training step', [this.modelId, step]);
    const stored = await this.results.find('trainingSteps', id);
    if (stored) return stored.result as Result;
    const result = await compute();
    await this.results.put('trainingSteps', id, { result });
    return result;
  }

  track<Result>(stage: string, work: readonly Promise<Result>[]): Promise<Result[]> {
    return this.progress.track(stage, work);
  }
}
