import { Controller, Inject } from '@nestjs/common';
import type { EventData } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import { EditionAssembler } from './edition-assembler.js';
import { VolumeSplitter } from './volume-splitter.js';

@Controller()
export class PartSplitterController {
  constructor(
    @Inject(VolumeSplitter) private readonly splitter: VolumeSplitter,
    @Inject(EditionAssembler) private readonly assembler: EditionAssembler,
  ) {}

  @OnEvent('volume.ingested')
  onVolumeIngested(volume: EventData<'volume.ingested'>): Promise<void> {
    return this.splitter.splitOnce(volume);
  }

  @OnEvent('edition.sealed')
  onEditionSealed({ editionId }: EventData<'edition.sealed'>): Promise<void> {
    return this.assembler.announceIfWhole(editionId);
  }
}
