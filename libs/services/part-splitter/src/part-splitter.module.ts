import { Module } from '@nestjs/common';
import { AssemblyRepository } from './assembly.repository.js';
import { EditionAssembler } from './edition-assembler.js';
import { PartSplitterController } from './part-splitter.controller.js';
import { SplitRepository } from './split.repository.js';
import { UnitMaker } from './unit-maker.js';
import { VolumeSplitter } from './volume-splitter.js';

@Module({
  controllers: [PartSplitterController],
  providers: [VolumeSplitter, EditionAssembler, UnitMaker, SplitRepository, AssemblyRepository],
})
export class PartSplitterModule {}
