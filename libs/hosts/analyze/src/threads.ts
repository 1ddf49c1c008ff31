import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { type Outcome, outcomeOf } from '@regdata/domain';
import { readWhole } from '@regdata/formats/documents';
import type { EstimatorTables } from '@regdata/learning';
import type { Analyzer, AnalyzerSettings, DocumentSource } from './analyzer.js';
import type { IndexedFile } from './corpus.js';
import { type EstimatorOrder, loadEstimators } from './relevance-model.js';
import type { Request } from './worker.js';

type Rows = Outcome<string>[];

/**
 * How many batches a worker can have queued. The main thread hands out work only between its own batches, so a worker
 * must have its next one waiting.
 */
const MAX_QUEUED_BATCHES = 3;

interface Thread {
  readonly worker: Worker;
  /** True once the thread has answered a request. A few short documents are finished before a thread has started. */
  isReady: boolean;
  /** The callback of each unanswered request, in order. */
  readonly waiting: ((answer: never) => void)[];
}

function ask({ worker, waiting }: Thread, request: Request, take: (answer: never) => unknown): void {
  waiting.push(take);
  worker.postMessage(request);
}

/**
 * Worker threads that share the work with the main thread. A pool would leave the main thread idle, and starting one
 * more thread costs a tenth of the time that it takes to analyse 200 MB.
 */
export class Threads {
  private readonly threads: Thread[];
  private fault: Error | undefined;
  private wake: (() => void) | undefined;

  constructor(count: number) {
    this.threads = Array.from({ length: count }, () => {
      const worker = new Worker(new URL('./regdata-analyze-worker.js', import.meta.url));
      const thread: Thread = { worker, isReady: false, waiting: [] };
      worker.on('message', (answer: unknown) => {
        thread.isReady = true;
        thread.waiting.shift()!(answer as never);
        this.wake?.();
      });
      worker.on('error', (error) => {
        this.fault = error;
        this.wake?.();
      });
      return thread;
    });
  }

  async loadEstimators(order: EstimatorOrder): Promise<EstimatorTables> {
    if (this.threads.length === 0) return loadEstimators(order);
    let tables: EstimatorTables | undefined;
    ask(this.threads[0]!, { estimators: order }, (answer: EstimatorTables) => (tables = answer));
    while (!tables) await this.nextAnswer();
    return tables;
  }

  prepare(settings: AnalyzerSettings): void {
    for (const thread of this.threads) ask(thread, { settings }, () => undefined);
  }

  /** Gives the rows of each batch, in order. */
  async *share(
    batches: readonly IndexedFile[][],
    own: Analyzer,
  ): AsyncGenerator<{ batch: IndexedFile[]; rows: Rows }> {
    const done = new Map<number, Rows>();
    const keep = (batch: number, sources: Outcome<DocumentSource>[], rows: Rows): unknown =>
      done.set(
        batch,
        sources.map((source) => (source.cause === undefined ? rows.shift()! : source)),
      );
    for (let taken = 0, given = 0; given < batches.length;) {
      if (this.fault) throw this.fault;
      for (const thread of this.threads) {
        const { isReady, waiting } = thread;
        // Near the end, fewer batches are queued for each worker, so that all threads finish together.
        while (isReady && waiting.length < Math.min(MAX_QUEUED_BATCHES, batches.length - taken - 1)) {
          const batch = taken++;
          const sources = await sourcesOf(batches[batch]!);
          ask(thread, { documents: readable(sources) }, (rows: Rows) => keep(batch, sources, rows));
        }
      }
      if (taken < batches.length) {
        const sources = await sourcesOf(batches[taken]!);
        keep(taken++, sources, await own.rowsOf(readable(sources)));
        await setImmediate();
      } else if (!done.has(given)) {
        await this.nextAnswer();
      }
      for (; done.has(given); done.delete(given++)) yield { batch: batches[given]!, rows: done.get(given)! };
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.threads.map(({ worker }) => worker.terminate()));
  }

  private async nextAnswer(): Promise<void> {
    if (this.fault) throw this.fault;
    await new Promise<void>((resolve) => (this.wake = resolve));
  }
}

async function sourcesOf(batch: readonly IndexedFile[]): Promise<Outcome<DocumentSource>[]> {
  const sources: Outcome<DocumentSource>[] = [];
  for (const { file } of batch) {
    const { name, path } = file;
    sources.push(
      path === undefined
        ? await outcomeOf(async () => ({ name, bytes: await readWhole(file.open()) }))
        : { value: { name, path } },
    );
  }
  return sources;
}

function readable(sources: readonly Outcome<DocumentSource>[]): DocumentSource[] {
  return sources.flatMap((source) => (source.cause === undefined ? source.value : []));
}
