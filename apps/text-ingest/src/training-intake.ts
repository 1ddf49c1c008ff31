import { Inject, Injectable } from '@nestjs/common';
import {
  DEFAULT_TRAINING_SETTINGS,
  type Source,
  type Taxonomy,
  type TrainingResult,
  compareSources,
  derivedId,
} from '@regdata/domain';
import { readText } from '@regdata/formats';
import { Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';
import { EVERYDAY_NAMES, packagedNaics, parseBlacklist, parseNaicsList } from '@regdata/taxonomy';
import { SourceIntake, type SuppliedFile } from './source-intake.js';

export interface SuppliedTaxonomy {
  readonly taxonomy: Taxonomy;
  readonly source: Source;
}

export interface TrainingOrder {
  readonly rules: readonly Source[];
  /** The packaged NAICS list when absent. */
  readonly naics?: SuppliedTaxonomy | undefined;
  /** Our own list of everyday names when absent. */
  readonly blacklist?: readonly string[] | undefined;
}

@Injectable()
export class TrainingIntake {
  constructor(
    @Inject(SourceIntake) private readonly sources: SourceIntake,
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  submitRules(file: SuppliedFile): Promise<Source> {
    return this.sources.store(file);
  }

  async submitNaicsList(file: SuppliedFile): Promise<SuppliedTaxonomy> {
    return { taxonomy: parseNaicsList(await readText(file.open())), source: await this.sources.store(file) };
  }

  async readBlacklist(file: SuppliedFile): Promise<string[]> {
    return parseBlacklist(await readText(file.open()));
  }

  /** Returns the id that the model will have. It depends on the content of the inputs, not on their names or order. */
  async request({ rules, naics, blacklist = EVERYDAY_NAMES }: TrainingOrder): Promise<string> {
    const taxonomy = naics?.taxonomy ?? (await packagedNaics());
    const settings = { ...DEFAULT_TRAINING_SETTINGS, blacklist };
    const modelId = derivedId('model', [rules.map(({ id }) => id).sort(), taxonomy, settings]);
    const request = {
      modelId,
      rules: rules.toSorted(compareSources),
      taxonomy,
      taxonomySource: naics?.source ?? null,
      settings,
    };
    await this.results.put('trainingRequests', modelId, request);
    await this.outbox.emit('training.requested', { modelId });
    return modelId;
  }

  resultOf(modelId: string): Promise<TrainingResult | undefined> {
    return this.results.find('trainingResults', modelId);
  }
}
