import { Inject, Injectable } from '@nestjs/common';
import { type Source, type TrainingRequest, type TrainingResult, blobKeys, sha256 } from '@regdata/domain';
import { distinctLabelSets, encodeModel } from '@regdata/learning';
import { Progress, Workers } from '@regdata/service-kit';
import { BlobStore } from '@regdata/storage';
import { positivesByIndustry, selectTrainers } from '@regdata/taxonomy';
import { fitLogit, matchRules, vectoriseTrainers } from './tasks.js';

const BYTES_PER_TASK = 2 << 20;

@Injectable()
export class ModelTrainer {
  constructor(
    @Inject(BlobStore) private readonly blobs: BlobStore,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(Progress) private readonly progress: Progress,
  ) {}

  async train({ modelId, rules, taxonomy, settings }: TrainingRequest): Promise<TrainingResult> {
    const matched = await this.progress.track(
      'Labelling rules',
      inGroups(rules).map((sourceIds) => this.workers.run(matchRules, { sourceIds, taxonomy, settings })),
    );
    const faults = matched.flatMap((group) => group.faults);
    if (faults.length > 0) return { model: null, cause: 'Some of the rule files cannot be read.', faults };

    const { trainers, tally: labelling } = selectTrainers(matched.flatMap((group) => group.rules));
    const { industries, labelSets } = distinctLabelSets(
      taxonomy.industries.map(({ code }) => code),
      positivesByIndustry(trainers, taxonomy),
      { trainers: trainers.length, minPositives: settings.minPositives },
    );
    if (industries.length === 0) {
      const cause = `No industry can be trained: ${labelling.trainers} of ${labelling.read} rules name one, and an industry needs ${settings.minPositives} rules that name it and one that names only others.`;
      return { model: null, cause, faults: [] };
    }

    const segments = trainers.map(({ segment }) => segment!);
    const { vocabulary, frequencies, columns } = await this.workers.run(vectoriseTrainers, {
      segments,
      settings,
    });
    const estimators = await this.progress.track(
      'Fitting industries',
      labelSets.map((positives) => this.workers.run(fitLogit, { columns, positives, c: settings.c })),
    );
    const trainingSetChecksum = sha256(JSON.stringify(trainers.map(({ textId, names }) => [textId, names])));
    const file = encodeModel({
      settings,
      taxonomy,
      trainingSetChecksum,
      labelling,
      vocabulary,
      documentFrequencies: [...frequencies],
      industries,
      estimators,
    });
    await this.blobs.put(blobKeys.model(modelId), [file]);
    const trained = new Set(industries.map(({ code }) => code));
    return {
      model: {
        checksum: sha256(file),
        labelling,
        bigrams: vocabulary.length,
        industries: taxonomy.industries.filter(({ code }) => trained.has(code)),
      },
    };
  }
}

function inGroups(sources: readonly Source[]): string[][] {
  const groups: string[][] = [];
  let bytes = Infinity;
  for (const source of sources) {
    if (bytes >= BYTES_PER_TASK) {
      groups.push([]);
      bytes = 0;
    }
    groups.at(-1)!.push(source.id);
    bytes += source.bytes;
  }
  return groups;
}
