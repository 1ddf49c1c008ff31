import { InProcessBus } from '@regdata/messaging';
import { openEmbeddedStore } from '@regdata/storage';
import { scratchFolders } from '@regdata/testing';
import { describe } from 'vitest';
import { busContract } from './contracts/bus.js';
import { storageContract } from './contracts/storage.js';

const scratch = scratchFolders();

describe('a folder and SQLite', () => storageContract(() => openEmbeddedStore(scratch())));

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
