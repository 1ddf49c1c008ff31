import { compileKernels } from './bundling/kernels.js';

compileKernels();
