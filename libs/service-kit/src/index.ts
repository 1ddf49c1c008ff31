export { Progress, type WorkDone } from './progress.js';
export {
  PUBLIC_URL,
  type Ports,
  type ServiceDefinition,
  rootModule,
  startService,
  subscriptionOf,
} from './start-service.js';
export { type Task, type TaskCall, ThreadWorkers, Workers } from './workers.js';
