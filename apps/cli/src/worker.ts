import { classifyParts } from '@regdata/classifier/tasks';
import { countParts } from '@regdata/metadata/tasks';
import { splitVolume } from '@regdata/part-splitter/tasks';
import type { Task, TaskCall } from '@regdata/service-kit';
import { FolderBlobStore } from '@regdata/storage';
import * as trainerTasks from '@regdata/trainer/tasks';
import { workerData } from 'piscina';

const tasks: Task<never, unknown>[] = [
  splitVolume,
  countParts,
  classifyParts,
  ...Object.values(trainerTasks),
];
const blobs = new FolderBlobStore((workerData as { blobFolder: string }).blobFolder);

/** The entry of each worker thread. */
export default function runTask({ name, input }: TaskCall): Promise<unknown> {
  const task = tasks.find((known) => known.name === name);
  if (!task) throw new Error(`No task is named ${name}`);
  return task.run(input as never, blobs);
}
