import { Inject, Injectable, NotFoundException } from '@nestjs/common';
import type { EditionDeclaration } from '@regdata/cfr';
import type { Edition, Volume } from '@regdata/domain';
import { TrainingRequestReader, VolumeReader } from '@regdata/repositories';
import type { z } from 'zod';
import { AdditionIntake } from '../addition-intake.js';
import { EditionIntake } from '../edition-intake.js';
import { EditionRepository } from '../repositories/edition.repository.js';
import { TrainingIntake } from '../training-intake.js';
import { VolumeIntake } from '../volume-intake.js';
import type { addRequest, rescoreRequest, sealRequest } from './schemas.js';

/** Seals editions from the ids in a request. It rejects an unknown id, for which an edition would wait for ever. */
@Injectable()
export class EditionsService {
  constructor(
    @Inject(EditionIntake) private readonly editionIntake: EditionIntake,
    @Inject(AdditionIntake) private readonly additions: AdditionIntake,
    @Inject(VolumeIntake) private readonly volumeIntake: VolumeIntake,
    @Inject(TrainingIntake) private readonly trainingIntake: TrainingIntake,
    @Inject(EditionRepository) private readonly editions: EditionRepository,
    @Inject(VolumeReader) private readonly volumes: VolumeReader,
    @Inject(TrainingRequestReader) private readonly trainingRequests: TrainingRequestReader,
  ) {}

  async seal(request: z.infer<typeof sealRequest>): Promise<Edition[]> {
    return this.sealDeclared({ ...request, ...(await this.volumesOf(request)) });
  }

  async add(request: z.infer<typeof addRequest>): Promise<Edition[]> {
    return this.additions.add({ ...request, ...(await this.volumesOf(request)) });
  }

  async rescore({ modelId, analysis, years }: z.infer<typeof rescoreRequest>): Promise<Edition[]> {
    const [unsealed] = await this.editions.unsealedYears(years ?? []);
    if (unsealed !== undefined) throw new NotFoundException(`There is no sealed year ${unsealed}.`);
    const stored = await this.editionIntake.stored(years);
    return this.sealDeclared({
      ...stored,
      modelId: modelId ?? stored.modelId,
      analysis: { ...stored.analysis, ...analysis },
    });
  }

  private async volumesOf({
    volumes,
    ecfr,
  }: Record<'volumes' | 'ecfr', string[]>): Promise<Record<'volumes' | 'ecfr', Volume[]>> {
    const [unknown] = await this.volumes.unknownIds([...volumes, ...ecfr]);
    if (unknown !== undefined) throw new NotFoundException(`There is no volume ${unknown}.`);
    return { volumes: await this.volumes.getMany(volumes), ecfr: await this.volumes.getMany(ecfr) };
  }

  private async sealDeclared(declaration: EditionDeclaration): Promise<Edition[]> {
    const { ombId, volumes, ecfr = [] } = declaration;
    const modelId = declaration.modelId && (await this.trainingIntake.modelIdOf(declaration.modelId));
    if (modelId !== null && !(await this.trainingRequests.isRequested(modelId)))
      throw new NotFoundException(`There is no model ${modelId}.`);
    if (ombId !== null && !(await this.editions.hasOmbList(ombId)))
      throw new NotFoundException(`There is no OMB list ${ombId}.`);
    await this.volumeIntake.announceUnsplit([...volumes, ...ecfr]);
    return this.editionIntake.seal({ ...declaration, modelId });
  }
}
