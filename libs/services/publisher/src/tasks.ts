import { type RelevanceRows, relevanceChunks } from '@regdata/dataset';
import type { Task } from '@regdata/service-kit';
import { putWithChecksum } from '@regdata/storage';

export const writeRelevanceFile: Task<
  { key: string; header: string; rows: RelevanceRows },
  { bytes: number; sha256: string }
> = {
  name: 'write-relevance-file',
  canQueueOnBusyThread: true,
  run: ({ key, header, rows }, blobs) => putWithChecksum(blobs, key, [header], relevanceChunks(rows)),
};
