import type { ClusterService } from '@regdata/cluster';
import { publisher } from '@regdata/publisher';
import { ReadApi } from '@regdata/publisher/api';
import { Releases } from '@regdata/publisher/reading';
import { EditionIntake, textIngest } from '@regdata/text-ingest';
import { EditionPoller, IntakeApi } from '@regdata/text-ingest/api';
import { EXPLORER } from '../reading/explorer-folder.js';
import { PublicationGauge } from './publication-gauge.js';

export const SERVICES_WITH_API = {
  'text-ingest': {
    definition: textIngest,
    // With the read API too, so that a client needs one address. That takes memory only once it is used.
    api: [IntakeApi, ReadApi, PublicationGauge],
    pages: EXPLORER,
    requires: ['REGDATA_TOKEN'],
    chores: [(app) => app.get(EditionIntake).announceUnsent(), (app) => app.get(EditionPoller).pollIfDue()],
  },
  publisher: {
    definition: publisher,
    api: [ReadApi, PublicationGauge],
    pages: EXPLORER,
    requires: ['REGDATA_PUBLIC_URL'],
    // So that no visitor waits for a new year's sums to be read.
    chores: [(app) => app.get(Releases).open()],
  },
} satisfies Record<string, ClusterService>;
