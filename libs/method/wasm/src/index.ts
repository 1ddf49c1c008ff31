export { KernelInstance } from './kernel-instance.js';
export { layOut } from './lay-out.js';
