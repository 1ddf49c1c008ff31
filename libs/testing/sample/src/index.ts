export { sampleFiles, sampleVolume } from './sample-files.js';
export { TRADES } from './trades.js';
export { type SampleVolume, asAnnualXml, asEcfrXml, asGpoHtml, asGpoText } from './volume.js';
export { writeSample } from './write-sample.js';
