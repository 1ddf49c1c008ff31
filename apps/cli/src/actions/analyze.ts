import { type AnalyzeOptions, analyze } from '@regdata/analyze';
import type { AnalysisOptions } from '../options/analysis-options.js';
import { readAnalysis } from '../options/read-analysis.js';
import { reportSkipped } from '../print/skipped.js';

export type AnalyzeFlags = Omit<AnalyzeOptions, 'analysis'> & AnalysisOptions;

export async function runAnalyze(paths: readonly string[], flags: AnalyzeFlags): Promise<void> {
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') console.error(error.message);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
  await analyze(
    paths,
    { ...flags, analysis: await readAnalysis(flags) },
    {
      write: (csv, encoding) => process.stdout.write(csv, encoding),
      warn: (message) => console.error(message),
      skip: reportSkipped,
    },
  );
}
