import type { Host, HostOptions } from './host.js';
import { withProgress } from './with-progress.js';

/** Runs `work` on the cluster that `--server` names, or else in this process. */
export function withHost<Result>(
  options: HostOptions,
  work: (host: Host) => Promise<Result>,
): Promise<Result> {
  return withProgress(async (progress) => {
    const { server } = options;
    if (server === undefined)
      return (await import('./embedded-host.js')).withEmbeddedHost(options, progress, work);
    return work(
      await (await import('./remote/remote-host.js')).connectHost({ ...options, server }, progress),
    );
  });
}
