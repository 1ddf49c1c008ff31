import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { type AnalyzerSettings, type DocumentSource, createAnalyzer } from './analyzer.js';

// The entry of a worker thread. It says that it is ready, and then answers each batch in turn.
const analyzer = await createAnalyzer(workerData as AnalyzerSettings);
const batches = on(parentPort!, 'message') as AsyncIterable<[DocumentSource[]]>;
parentPort!.postMessage([]);
for await (const [documents] of batches) parentPort!.postMessage(await analyzer.rowsOf(documents));
