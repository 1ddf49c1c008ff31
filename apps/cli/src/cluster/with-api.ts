import type { ClusterService } from '@regdata/cluster';
import { publisher } from '@regdata/publisher';
import { DownloadsApi } from '@regdata/publisher/api';
import { EditionIntake, textIngest } from '@regdata/text-ingest';
import { EditionPoller, IntakeApi } from '@regdata/text-ingest/api';

export const SERVICES_WITH_API = {
  'text-ingest': {
    definition: textIngest,
    // With the downloads too, so that a client needs one address.
    api: [IntakeApi, DownloadsApi],
    requires: ['REGDATA_TOKEN'],
    chores: [(app) => app.get(EditionIntake).announceUnsent(), (app) => app.get(EditionPoller).pollIfDue()],
  },
  publisher: { definition: publisher, api: [DownloadsApi], requires: ['REGDATA_PUBLIC_URL'] },
} satisfies Record<string, ClusterService>;
