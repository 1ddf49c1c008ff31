import { Inject, Injectable } from '@nestjs/common';
import { type EditionDeclaration, declareEditions, parseOmbList } from '@regdata/cfr';
import { type Edition, type EventData, derivedId } from '@regdata/domain';
import { readText } from '@regdata/formats';
import { Outbox } from '@regdata/messaging';
import { ResultStore } from '@regdata/storage';
import { SourceIntake, type SuppliedFile } from './source-intake.js';

@Injectable()
export class EditionIntake {
  constructor(
    @Inject(SourceIntake) private readonly sources: SourceIntake,
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(Outbox) private readonly outbox: Outbox,
  ) {}

  /** Returns the id by which an edition names the list. */
  async submitOmbList(file: SuppliedFile): Promise<string> {
    const bureaus = parseOmbList(await readText(file.open()));
    const source = await this.sources.store(file);
    const ombId = derivedId('omb', source);
    await this.results.put('ombLists', ombId, { source, bureaus });
    return ombId;
  }

  /** The edition that stands for each year, in order of year. */
  async current(): Promise<Edition[]> {
    const current = await this.results.list('currentEditions');
    return this.results.getMany(
      'editions',
      current.map(({ editionId }) => editionId),
    );
  }

  /** Declares an edition for each year among the volumes. It replaces any earlier one of that year. */
  async seal(declaration: EditionDeclaration): Promise<Edition[]> {
    const editions = declareEditions(declaration);
    for (const edition of editions) {
      const { id: editionId, year, lenders, modelId } = edition;
      await this.results.put('editions', editionId, edition);
      await this.results.put('currentEditions', String(year), {
        year,
        editionId,
        modelId,
        lenderYears: lenders.map((lender) => lender.year),
      });
      await this.announce({ year, editionId });
    }
    return editions;
  }

  /** Announces the editions that a crash or an outage left sealed but unsent. */
  async announceUnsent(): Promise<void> {
    const current = await this.results.list('currentEditions');
    const sent = await this.results.findMany(
      'sealedYears',
      current.map(({ year }) => String(year)),
    );
    for (const [at, { year, editionId }] of current.entries()) {
      if (sent[at]?.editionId !== editionId) await this.announce({ year, editionId });
    }
  }

  private async announce(event: EventData<'edition.sealed'>): Promise<void> {
    await this.outbox.emit('edition.sealed', event);
    await this.results.put('sealedYears', String(event.year), { editionId: event.editionId });
  }
}
