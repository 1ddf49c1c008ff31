import { Inject, Injectable } from '@nestjs/common';
import { type Fold, type TrainerCounts, type TrainingPlan, foldBuffer } from '@regdata/learning';
import { Workers } from '@regdata/service-kit';
import { BlobStore } from '@regdata/storage';
import pLimit from 'p-limit';
import { loadCounts, weighFold } from './tasks.js';
import { readPlan } from './training-files.js';

/**
 * How long a fold stays in memory without a fit. A timeout is needed because a replica is not told that a training
 * has ended.
 */
const IDLE_MS = 5 * 60_000;

interface Held {
  readonly modelId: string;
  readonly plan: TrainingPlan;
  readonly counts: TrainerCounts;
  readonly buffer: SharedArrayBuffer;
  weighed: { readonly number: number | null; readonly fold: Fold } | undefined;
}

/**
 * Holds one cross-validation fold of one training in memory that all threads share. Work on a different fold waits
 * its turn, so memory stays bounded.
 */
@Injectable()
export class FoldHolder {
  private held: Held | undefined;
  private readonly users = new Set<Promise<unknown>>();
  private readonly inTurn = pLimit(1);
  private readonly idle = setTimeout(() => this.users.size === 0 && (this.held = undefined), IDLE_MS).unref();

  constructor(
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
  ) {}

  /** Runs `work` on a fold. The fold is valid only until `work` settles. */
  async use<Result>(
    modelId: string,
    number: number | null,
    work: (fold: Fold, plan: TrainingPlan) => Promise<Result>,
  ): Promise<Result> {
    const { running } = await this.inTurn(async () => {
      if (this.held?.modelId !== modelId || this.held.weighed?.number !== number)
        await Promise.allSettled(this.users);
      const held = this.held?.modelId === modelId ? this.held : await this.load(modelId);
      const started = work(await this.foldOf(held, number), held.plan);
      this.users.add(started);
      return { running: started };
    });
    try {
      return await running;
    } finally {
      this.users.delete(running);
      this.idle.refresh();
    }
  }

  private async load(modelId: string): Promise<Held> {
    this.held = undefined;
    const plan = await readPlan(this.blobs, modelId);
    const read = (kind: keyof TrainerCounts): Promise<TrainerCounts['plain']> =>
      this.workers.run(loadCounts, { modelId, kind, shape: plan.shape });
    const [plain, masked] = await Promise.all([read('plain'), read('masked')]);
    const counts = { plain, masked };
    return (this.held = { modelId, plan, counts, buffer: foldBuffer(counts), weighed: undefined });
  }

  private async foldOf(held: Held, number: number | null): Promise<Fold> {
    if (held.weighed?.number === number) return held.weighed.fold;
    // Forget the old fold first: if the task fails halfway, the buffer holds neither fold.
    held.weighed = undefined;
    const { plan, counts, buffer } = held;
    const hasForests = plan.origin.settings.estimators.includes('forest');
    const fold = await this.workers.run(weighFold, {
      counts,
      foldOf: plan.foldOf,
      fold: number,
      hasForests,
      buffer,
    });
    held.weighed = { number, fold };
    return fold;
  }
}
