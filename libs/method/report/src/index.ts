export { GUIDE_SCORES } from './guide-scores.js';
export { modelReport } from './model-report.js';
