import { Inject, Injectable } from '@nestjs/common';
import {
  type Addition,
  type SeriesSettings,
  haveSameSettings,
  inOrder,
  settingsOf,
  sharedSettings,
  withAddition,
} from '@regdata/cfr';
import { type Edition, InputError } from '@regdata/domain';
import { EditionReader, SplitReader } from '@regdata/repositories';
import pLimit from 'p-limit';
import { EditionIntake } from './edition-intake.js';
import { refuseDisagreements } from './strict-check.js';
import { VolumeIntake } from './volume-intake.js';

/** Adds years or volumes to the stored series, and seals all its years again so that each is smoothed against the others. */
@Injectable()
export class AdditionIntake {
  /** Each addition starts from what the last one sealed, so two at once would lose one's volumes. */
  private readonly inTurn = pLimit(1);

  constructor(
    @Inject(EditionIntake) private readonly intake: EditionIntake,
    @Inject(VolumeIntake) private readonly volumes: VolumeIntake,
    @Inject(EditionReader) private readonly editions: EditionReader,
    @Inject(SplitReader) private readonly splits: SplitReader,
  ) {}

  /** Returns the edition of every stored year. `strict` applies only to the added volumes. */
  add(addition: Addition & { readonly strict?: boolean | undefined }): Promise<Edition[]> {
    return this.inTurn(async () => {
      const stored = await this.intake.current();
      if (stored.length === 0)
        throw new InputError('There is no year to add to yet. Seal the first years with their settings.');
      const settings = sharedSettings(stored, new Set(addition.volumes.map(({ year }) => year)));
      if (addition.strict) await refuseDisagreements(this.splits, inOrder(addition.volumes));
      return this.seal(stored, addition, settings);
    });
  }

  /**
   * For the poller, which has nobody to ask: it adds to the years that share the newest one's settings, if there are any,
   * and leaves the others alone. They all get `modelId` if it is given, since a change of model would break the series.
   */
  addToNewestSeries(addition: Addition, modelId?: string): Promise<Edition[]> {
    return this.inTurn(async () => {
      const stored = await this.intake.current();
      const series = stored.filter((edition) => haveSameSettings(edition, stored.at(-1)!));
      return this.seal(series, addition, { ...settingsOf(stored.at(-1)), ...(modelId && { modelId }) });
    });
  }

  private async seal(
    series: readonly Edition[],
    addition: Addition,
    settings: SeriesSettings,
  ): Promise<Edition[]> {
    const ecfr = await this.editions.ecfrOf(series.filter(({ smoothing }) => smoothing?.ecfrId));
    const inputs = withAddition({ ...(await this.intake.inputsOf(series)), ecfr }, addition);
    await this.volumes.announceUnsplit([...inputs.volumes, ...inputs.ecfr]);
    return this.intake.seal({ ...settings, ...inputs });
  }
}
