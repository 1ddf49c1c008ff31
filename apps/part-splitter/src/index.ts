import { Module } from '@nestjs/common';
import type { ServiceDefinition } from '@regdata/service-kit';
import { EditionAssembler } from './edition-assembler.js';
import { PartSplitterController } from './part-splitter.controller.js';
import { UnitMaker } from './unit-maker.js';

@Module({ controllers: [PartSplitterController], providers: [EditionAssembler, UnitMaker] })
class PartSplitterModule {}

export const partSplitter: ServiceDefinition = { name: 'part-splitter', module: PartSplitterModule };
