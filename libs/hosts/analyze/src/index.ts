export { type AnalyzeOptions, type AnalyzeOutput, analyze } from './analyze.js';
