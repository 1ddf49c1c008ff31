export { Progress } from './progress.js';
export { type Ports, type ServiceDefinition, startService } from './start-service.js';
export { type Task, type TaskCall, ThreadWorkers, Workers } from './workers.js';
