export { environmentSchema } from './environment.js';
export { withDeadline } from './health.js';
export { LOG, type Log } from './log.js';
export { Metrics } from './metrics.js';
export { runService } from './run-service.js';
export type { ClusterService } from './service-process.js';
export { Settings, readSettings } from './settings.js';
