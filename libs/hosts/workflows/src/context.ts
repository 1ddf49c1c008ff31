import type { Progress } from '@regdata/service-kit';
import type { Host } from './host.js';

/** What a workflow needs from the program that runs it. A workflow itself prints nothing. */
export interface WorkflowContext {
  /** Starts the services, or connects to a cluster, for as long as `work` runs. */
  withHost<Result>(work: (host: Host) => Promise<Result>): Promise<Result>;
  withProgress<Result>(work: (progress: Progress) => Promise<Result>): Promise<Result>;
  readonly warn: (message: string) => void;
}

export type DownloadContext = Omit<WorkflowContext, 'withHost'>;
