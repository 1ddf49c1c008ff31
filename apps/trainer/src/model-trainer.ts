import { Inject, Injectable } from '@nestjs/common';
import {
  type Source,
  type TrainingFromRules,
  type TrainingRequest,
  type TrainingResult,
  blobKeys,
  sha256,
} from '@regdata/domain';
import { distinctLabelSets, encodeModel, trainModel } from '@regdata/learning';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore, ResultStore, readAll } from '@regdata/storage';
import { keepTrainers, nameUses, positivesByIndustry, selectTrainers } from '@regdata/taxonomy';
import { ResumableRunner } from './resumable-runner.js';
import { installModel, matchRules, readTrainers, vectoriseTrainers } from './tasks.js';

const BYTES_PER_TASK = 2 << 20;

@Injectable()
export class ModelTrainer {
  constructor(
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  async train(modelId: string, request: TrainingRequest): Promise<TrainingResult> {
    if ('rules' in request) return this.fromRules(modelId, request);
    return this.install(modelId, await readAll(this.blobs.read(blobKeys.source(request.modelFile.id))));
  }

  private async fromRules(
    modelId: string,
    { rules, taxonomy, settings, labelling: given }: TrainingFromRules,
  ): Promise<TrainingResult> {
    const runner = new ResumableRunner(modelId, this.results, this.workers, this.progress);
    const matched = await runner.track(
      'Labelling rules',
      inGroups(rules).map((group) => {
        const sourceIds = group.map(({ id }) => id);
        return runner.remember(`rules ${sourceIds.join()}`, () =>
          given
            ? this.workers.run(
                readTrainers,
                group.map((source) => ({ ...source, codes: given.codes[source.id]! })),
              )
            : this.workers.run(matchRules, { sourceIds, taxonomy, settings }),
        );
      }),
    );
    const faults = matched.flatMap((group) => group.faults);
    if (faults.length > 0) return { model: null, cause: 'Some of the rule files cannot be read.', faults };

    const { trainers, tally: labelling } = (given ? keepTrainers : selectTrainers)(
      matched.flatMap((group) => group.rules),
    );
    const labels = distinctLabelSets(
      taxonomy.industries,
      positivesByIndustry(trainers, taxonomy),
      trainers.length,
      settings,
    );
    if (labels.industries.length === 0) {
      const cause = given
        ? `No category can be trained: of the ${labelling.trainers} documents, one needs ${settings.minPositives} that have its label and ${settings.minPositives} that do not.`
        : `No industry can be trained: ${labelling.trainers} of ${labelling.read} rules name one, and an industry needs ${settings.minPositives} rules that name it and ${settings.minPositives} that name only others.`;
      return { model: null, cause, faults: [] };
    }

    this.progress.tally?.({ parts: 0, bytes: rules.reduce((sum, { bytes }) => sum + bytes, 0) });
    const segments = trainers.map(({ segment }) => segment!);
    const [features] = await runner.track('Counting bigrams', [
      this.workers.run(vectoriseTrainers, { segments, taxonomy, settings }),
    ]);
    const trainingSetChecksum = sha256(JSON.stringify(trainers.map(({ textId, names }) => [textId, names])));
    const names = nameUses(trainers, taxonomy);
    const model = await trainModel(
      {
        settings,
        trainingSetChecksum,
        labelling,
        names,
        taxonomy,
        labels,
        ...features!,
        ...(given && { hasGivenLabels: true }),
      },
      runner,
    );
    return this.install(modelId, encodeModel(model));
  }

  private async install(modelId: string, file: Uint8Array): Promise<TrainingResult> {
    const outcome = await this.workers.run(installModel, { modelId, file });
    return outcome.cause === undefined
      ? { model: outcome.value, checksum: sha256(file) }
      : { model: null, cause: outcome.cause, faults: [] };
  }
}

function inGroups(sources: readonly Source[]): Source[][] {
  const groups: Source[][] = [];
  let bytes = Infinity;
  for (const source of sources) {
    if (bytes >= BYTES_PER_TASK) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1)!.push(source);
    bytes += source.bytes;
  }
  return groups;
}
