import { aggregator } from '@regdata/aggregator';
import { classifier } from '@regdata/classifier';
import { metadata } from '@regdata/metadata';
import { partSplitter } from '@regdata/part-splitter';
import { PublishedDatasets } from '@regdata/publications';
import { publisher } from '@regdata/publisher';
import { type Ports, startService } from '@regdata/service-kit';
import {
  AdditionIntake,
  EditionIntake,
  TrainingIntake,
  VolumeIntake,
  textIngest,
} from '@regdata/text-ingest';
import { trainer } from '@regdata/trainer';

/** The entry and exit points of the running services: files go in and datasets come out. Events drive all the rest. */
export interface Pipeline {
  readonly volumes: VolumeIntake;
  readonly editions: EditionIntake;
  readonly additions: AdditionIntake;
  readonly training: TrainingIntake;
  readonly datasets: PublishedDatasets;
  close(): Promise<void>;
}

export async function startPipeline(ports: Ports, concurrency: number): Promise<Pipeline> {
  const services = [textIngest, partSplitter, metadata, trainer, classifier, aggregator, publisher];
  const apps = await Promise.all(services.map((service) => startService(service, ports, concurrency)));
  const ingest = apps[services.indexOf(textIngest)]!;
  return {
    volumes: ingest.get(VolumeIntake),
    editions: ingest.get(EditionIntake),
    additions: ingest.get(AdditionIntake),
    training: ingest.get(TrainingIntake),
    datasets: apps[services.indexOf(publisher)]!.get(PublishedDatasets),
    close: async () => {
      await Promise.all(apps.map((app) => app.close()));
    },
  };
}
