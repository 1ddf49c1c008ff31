import { writeFileSync } from 'node:fs';
import { asyncApi } from './asyncapi.js';

writeFileSync('docs/asyncapi.yaml', asyncApi());
