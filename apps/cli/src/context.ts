import { withEmbeddedHost } from '@regdata/embedded';
import type { DownloadContext, HostOptions, WorkflowContext } from '@regdata/workflows';
import { withProgress } from './progress/with-progress.js';

export const TERMINAL: DownloadContext = { withProgress, warn: (message) => console.error(message) };

/** Lets a workflow run on the cluster that `--server` names, or else in this process. */
export function contextFor(options: HostOptions): WorkflowContext {
  const { server } = options;
  return {
    ...TERMINAL,
    withHost: (work) =>
      withProgress(async (progress) => {
        if (server === undefined) return withEmbeddedHost(options, progress, work);
        const { connectHost } = await import('@regdata/remote/host');
        return work(await connectHost({ ...options, server }, progress));
      }),
  };
}
