import { InProcessBus } from '@regdata/messaging';
import { BlockingBlobStore, openEmbeddedStore } from '@regdata/storage';
import { scratchFolders } from '@regdata/testing';
import { beforeEach, describe } from 'vitest';
import { busContract } from './contracts/bus.js';
import { blobContract, storageContract } from './contracts/storage.js';

const scratch = scratchFolders();

describe('a folder and SQLite', () => storageContract(() => openEmbeddedStore(scratch())));

describe("a worker thread's folder", () => {
  let blobs;
  beforeEach(() => void (blobs = new BlockingBlobStore(scratch())));
  blobContract(() => blobs);
});

describe('the in-process bus', () =>
  busContract(() => {
    const bus = new InProcessBus();
    return {
      bus,
      failures: () =>
        bus.idle().then(
          () => [],
          ({ message }) => [message],
        ),
      close: () => bus.idle(),
    };
  }));
