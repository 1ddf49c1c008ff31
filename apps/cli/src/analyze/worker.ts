import { on } from 'node:events';
import { parentPort } from 'node:worker_threads';
import { type Analyzer, type AnalyzerSettings, type DocumentSource, createAnalyzer } from './analyzer.js';

// The entry of a worker thread. Its first message is the settings, which it answers once it is ready. The rest are batches.
let analyzer: Analyzer | undefined;
for await (const [message] of on(parentPort!, 'message') as AsyncIterable<[unknown]>) {
  const rows = (await analyzer?.rowsOf(message as DocumentSource[])) ?? [];
  analyzer ??= await createAnalyzer(message as AnalyzerSettings);
  parentPort!.postMessage(rows);
}
