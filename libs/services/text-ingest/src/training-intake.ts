import { Inject, Injectable } from '@nestjs/common';
import { builtinModelFile } from '@regdata/builtin-models';
import {
  DEFAULT_TRAINING_SETTINGS,
  LIMITS,
  type Source,
  TRAINING_VERSION,
  type Taxonomy,
  type TrainingRequest,
  type TrainingSettings,
  compareSources,
  derivedId,
  isBuiltinName,
} from '@regdata/domain';
import { readTable, readText } from '@regdata/formats';
import type { SuppliedFile } from '@regdata/input-files';
import { EventSender } from '@regdata/messaging';
import { Workers } from '@regdata/service-kit';
import {
  EVERYDAY_NAMES,
  labelReader,
  parseBlacklist,
  parseCategoryList,
  parseNaicsList,
  taxonomyFor,
} from '@regdata/taxonomy';
import { readWorkbook } from '@regdata/workbook';
import { TrainingRequestRepository } from './repositories/training-request.repository.js';
import { SourceIntake } from './source-intake.js';
import { takeInFile } from './tasks.js';

export interface SuppliedTaxonomy {
  readonly taxonomy: Taxonomy;
  readonly source: Source;
}

export interface TrainingOrder {
  readonly rules: readonly Source[];
  /**
   * A NAICS list, or custom categories. The default is the packaged NAICS list, or the categories that the labels
   * imply.
   */
  readonly naics?: SuppliedTaxonomy | undefined;
  /** When set, `rules` are any documents, and `labels` has the codes or names of each, in the same order. */
  readonly labelled?:
    { readonly source: Source | null; readonly labels: readonly (readonly string[])[] } | undefined;
  /** What differs from the defaults. */
  readonly settings?: Partial<TrainingSettings>;
}

/** Stores what a model is trained on, or a model's file, and asks the trainer for the model. */
@Injectable()
export class TrainingIntake {
  constructor(
    @Inject(SourceIntake) private readonly sources: SourceIntake,
    @Inject(TrainingRequestRepository) private readonly requests: TrainingRequestRepository,
    @Inject(Workers) private readonly workers: Workers,
    @Inject(EventSender) private readonly events: EventSender,
  ) {}

  async submitRules(file: SuppliedFile): Promise<Source> {
    const place = file.path ?? file.deflated;
    const taken = place === undefined ? null : await this.workers.run(takeInFile, { place, name: file.name });
    return taken ?? this.sources.store(file);
  }

  async submitNaicsList(file: SuppliedFile): Promise<SuppliedTaxonomy> {
    return {
      taxonomy: parseNaicsList(await readTable(file.open(), readWorkbook)),
      source: await this.sources.store(file),
    };
  }

  async submitCategoryList(file: SuppliedFile): Promise<SuppliedTaxonomy> {
    return {
      taxonomy: parseCategoryList(await readTable(file.open(), readWorkbook)),
      source: await this.sources.store(file),
    };
  }

  async readBlacklist(file: SuppliedFile): Promise<string[]> {
    return parseBlacklist(await readText(file.open(), LIMITS.tableBytes));
  }

  /** Returns the id that the model will have. It depends on the content of the inputs, not on their names or order. */
  async request({ rules, naics, labelled, ...order }: TrainingOrder): Promise<string> {
    const taxonomy = await taxonomyFor(naics?.taxonomy, labelled?.labels.flat() ?? []);
    const blacklist = taxonomy.isCustom || labelled ? [] : EVERYDAY_NAMES;
    const settings = { ...DEFAULT_TRAINING_SETTINGS, blacklist, ...order.settings };
    const labelling = labelled && {
      source: labelled.source,
      codes: codesByDocument(rules, labelled.labels, taxonomy),
    };
    // A document's extension decides how it is read, so it is part of the model's id.
    const given = labelling
      ? [labelling.codes, rules.map(({ id, name }) => id + name.replace(/^[^.]*/, '')).sort()]
      : [];
    const sourceIds = rules.map(({ id }) => id).sort();
    const modelId = derivedId('model', [sourceIds, taxonomy, settings, ...given, TRAINING_VERSION]);
    return this.send(modelId, {
      rules: rules.toSorted(compareSources),
      taxonomy,
      taxonomySource: naics?.source ?? null,
      settings,
      ...(labelling && { labelling }),
    });
  }

  /** Asks for the model in a file that `regdata train` wrote, and returns the id that it will have. */
  async submitModel(file: SuppliedFile): Promise<string> {
    const modelFile = await this.sources.store(file);
    return this.send(derivedId('model file', modelFile.id), { modelFile });
  }

  /** Resolves a built-in model's name to the id of the file that this release ships. Anything else is an id already. */
  async modelIdOf(model: string): Promise<string> {
    return isBuiltinName(model) ? this.submitModel(builtinModelFile(model)) : model;
  }

  private async send(modelId: string, request: TrainingRequest): Promise<string> {
    await this.requests.save(modelId, request);
    await this.events.emit('training.requested', { modelId });
    await this.requests.markRequested(modelId);
    return modelId;
  }
}

function codesByDocument(
  documents: readonly Source[],
  labels: readonly (readonly string[])[],
  taxonomy: Taxonomy,
): Record<string, string[]> {
  const codesOf = labelReader(taxonomy);
  const codes: Record<string, string[]> = {};
  for (const [at, { id }] of documents.entries())
    codes[id] = [...new Set([...(codes[id] ?? []), ...labels[at]!.flatMap(codesOf)])].sort();
  return codes;
}
