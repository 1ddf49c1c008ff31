export { AgencyDirectory, type DatedIndex } from './agencies/agency-directory.js';
export { parseOmbList } from './agencies/omb-list.js';
export { type ReadVolume, assembleParts } from './assemble.js';
export { type EditionDeclaration, batchesOf, contentsOf, declareEditions } from './editions.js';
export type { Finding, PartText } from './findings.js';
export { fileNameClues, identifyVolume } from './identify.js';
export { missingVolumes } from './missing-volumes.js';
export { readVolume } from './read-volume.js';
