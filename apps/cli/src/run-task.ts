import { classifyParts } from '@regdata/classifier/tasks';
import { countParts, measureParts } from '@regdata/metadata/tasks';
import { recognisePage } from '@regdata/ocr';
import { outlineVolume, splitVolume } from '@regdata/part-splitter/tasks';
import * as publisherTasks from '@regdata/publisher/tasks';
import type { Task, TaskCall } from '@regdata/service-kit';
import type { BlobStore } from '@regdata/storage';
import { takeInFile, takeInVolume } from '@regdata/text-ingest/tasks';
import * as trainerTasks from '@regdata/trainer/tasks';
import { writeJoinedFile } from './build/joined-file.js';

const tasks: Task<never, unknown>[] = [
  takeInFile,
  takeInVolume,
  recognisePage,
  splitVolume,
  outlineVolume,
  countParts,
  measureParts,
  classifyParts,
  writeJoinedFile,
  ...Object.values(trainerTasks),
  ...Object.values(publisherTasks),
];

/** What a worker thread's entry file exports. */
export function taskRunner(blobs: BlobStore): (call: TaskCall) => Promise<unknown> {
  return ({ name, input }) => {
    const task = tasks.find((known) => known.name === name);
    if (!task) throw new Error(`No task is named ${name}`);
    return task.run(input as never, blobs);
  };
}
