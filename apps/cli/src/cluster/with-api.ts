import type { ClusterService } from '@regdata/cluster';
import { publisher } from '@regdata/publisher';
import { DownloadsApi } from '@regdata/publisher/api';
import { EditionIntake, textIngest } from '@regdata/text-ingest';
import { IntakeApi } from '@regdata/text-ingest/api';

export const SERVICES_WITH_API = {
  'text-ingest': {
    definition: textIngest,
    // With the downloads too, so that a client needs one address.
    api: [IntakeApi, DownloadsApi],
    requires: ['REGDATA_TOKEN'],
    chore: (app) => app.get(EditionIntake).announceUnsent(),
  },
  publisher: { definition: publisher, api: [DownloadsApi], requires: ['REGDATA_PUBLIC_URL'] },
} satisfies Record<string, ClusterService>;
