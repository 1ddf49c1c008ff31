export { checkWritable } from './check-writable.js';
export { type Fault, NO_PLACE, describeFaults, faultIn, stopForFaults } from './faults.js';
export { FileFinder } from './find-files.js';
export { withoutPackageExtras } from './govinfo-packages.js';
export {
  type InputFile,
  causeOf,
  fileOnDisk,
  isFile,
  readNamedFile,
  tooLarge,
  unreadableFile,
  withLocation,
} from './input-file.js';
export { modelPathOf, readModelFile } from './model-file.js';
export { type SuppliedVolume, groupPages } from './page-groups.js';
export { relativeName, withoutEnding } from './relative-name.js';
export type { Deflated, SuppliedFile } from './supplied-file.js';
