import { Inject, Injectable, NotFoundException } from '@nestjs/common';
import { DEFAULT_TRAINING_SETTINGS, type ModelStatus, type TrainingResult } from '@regdata/domain';
import { ModelReader, StatusReader, TrainingRequestReader } from '@regdata/repositories';
import type { z } from 'zod';
import { TrainingIntake } from '../training-intake.js';
import type { trainingRequest } from './schemas.js';
import { Uploads } from './uploads.js';

export type TrainingAnswer = ModelStatus & { readonly result: TrainingResult | null };

/** Starts trainings on files that were uploaded earlier, and says how far they are. */
@Injectable()
export class TrainingsService {
  constructor(
    @Inject(Uploads) private readonly uploads: Uploads,
    @Inject(TrainingIntake) private readonly training: TrainingIntake,
    @Inject(TrainingRequestReader) private readonly requests: TrainingRequestReader,
    @Inject(ModelReader) private readonly models: ModelReader,
    @Inject(StatusReader) private readonly status: StatusReader,
  ) {}

  /** Returns the id that the model will have. */
  async start({
    rules,
    naics,
    categories,
    labels,
    labelsFile,
    settings,
  }: z.infer<typeof trainingRequest>): Promise<string> {
    const [list] = await this.uploads.sources([naics ?? categories ?? []].flat());
    const [source = null] = await this.uploads.sources(labelsFile ? [labelsFile] : []);
    const submitList = categories ? 'submitCategoryList' : 'submitNaicsList';
    const { estimators, cValues } = { ...DEFAULT_TRAINING_SETTINGS, ...settings };
    return this.training.request({
      rules: await this.uploads.sources(rules),
      naics: list && (await this.training[submitList](this.uploads.fileOf(list))),
      labelled: labels && { source, labels },
      settings: {
        ...settings,
        estimators: DEFAULT_TRAINING_SETTINGS.estimators.filter((kind) => estimators.includes(kind)),
        cValues: [...new Set(cValues)].sort((a, b) => a - b),
      },
    });
  }

  async describe(modelId: string): Promise<TrainingAnswer> {
    if (!(await this.requests.isRequested(modelId)))
      throw new NotFoundException(`There is no model ${modelId}.`);
    const status = await this.status.model(modelId);
    return {
      ...status,
      result: status.state === 'training' ? null : await this.models.getResult(modelId),
    };
  }
}
