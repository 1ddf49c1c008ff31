import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { type Analyzer, type AnalyzerSettings, type DocumentSource, createAnalyzer } from './analyzer.js';
import { type EstimatorOrder, loadEstimators } from './relevance-model.js';

/** The settings come before any documents. Each request gets one answer, in order. */
export type Request =
  | { readonly estimators: EstimatorOrder }
  | { readonly settings: AnalyzerSettings }
  | { readonly documents: readonly DocumentSource[] };

let analyzer: Analyzer | undefined;

async function answer(request: Request): Promise<unknown> {
  if ('documents' in request) return analyzer!.rowsOf(request.documents);
  if ('estimators' in request) return loadEstimators(request.estimators);
  analyzer = await createAnalyzer(request.settings);
  return null;
}

for await (const [request] of on(parentPort!, 'message') as AsyncIterable<[Request]>)
  parentPort!.postMessage(await answer(request));
