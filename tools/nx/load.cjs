// On Node 20, Nx cannot load an executor that is written in TypeScript.
require('tsx/cjs');
module.exports = require('../src/check-projects.ts');
