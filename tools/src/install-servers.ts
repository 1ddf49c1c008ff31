import { installAll } from './servers/index.js';

await installAll();
