import { InputError, ParameterError } from '@regdata/domain';
import {
  type ChangeSummary,
  type Page,
  type PartChange,
  type SentenceChange,
  type SentenceSummary,
  changesQuery,
  sentencesQuery,
} from '@regdata/query';
import type { ServerOptions } from '../host.js';
import { ApiClient, ServerError } from '../remote/api-client.js';
import { type Diff, printDiff } from './print-diff.js';

export interface DiffOptions extends Partial<ServerOptions> {
  readonly store: string;
  readonly title?: number;
  readonly part?: string;
  readonly agency?: string;
  readonly department?: string;
  readonly industry?: string;
  readonly measure?: string;
  readonly smooth: boolean;
  readonly top: number;
  readonly json?: boolean;
  readonly csv?: boolean;
}

/** As the API takes them, so that a store and a server are asked the same question. */
type Parameters = Record<string, string>;

export async function diff(from: number, to: number, options: DiffOptions): Promise<string> {
  const { title, part, agency, department, industry, measure, smooth, server } = options;
  const given: Record<string, string | number | boolean | undefined> = {
    from,
    to,
    smoothed: smooth,
    ...(part === undefined && { title, agency, department, industry, measure }),
  };
  const parameters = Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  const found = await (server === undefined
    ? fromStore(parameters, options)
    : fromServer(parameters, { ...options, server }));
  return printDiff(found, options);
}

async function fromStore(parameters: Parameters, { store, title, part }: DiffOptions): Promise<Diff> {
  const { storeModule } = await import('./store-module.js');
  const { NestFactory } = await import('@nestjs/core');
  const { DatasetReader, PartReader, Reading } = await import('@regdata/publisher/reading');
  const { root, close } = await storeModule(store, Reading);
  try {
    const app = await NestFactory.createApplicationContext(root, { logger: false, abortOnError: false });
    const { revision, summary, rows } = await (part === undefined
      ? app.get(DatasetReader).changes(changesQuery.parse(parameters))
      : app.get(PartReader).changes({ title: title!, part }, sentencesQuery.parse(parameters)));
    return { revision, ...summary, rows: rows.slice(0, rows.total) } as Diff;
  } catch (error) {
    throw error instanceof ParameterError ? new InputError(`${store}: ${error.message}`) : error;
  } finally {
    await close();
  }
}

async function fromServer(parameters: Parameters, options: DiffOptions & ServerOptions): Promise<Diff> {
  const { title, part, server } = options;
  const client = new ApiClient({ server });
  const route =
    part === undefined ? '/v1/changes' : `/v1/parts/${title!}/${encodeURIComponent(part)}/changes`;
  const pages: (Page<PartChange | SentenceChange> & (ChangeSummary | SentenceSummary))[] = [];
  try {
    for (
      let path: string | null = `${route}?${new URLSearchParams(parameters).toString()}`;
      path;
      path = pages.at(-1)!.next
    )
      pages.push(await client.get(path));
  } catch (error) {
    const isRefusal = error instanceof ServerError && (error.status === 400 || error.status === 404);
    throw isRefusal ? new InputError(`${server}: ${String(error.cause)}`) : error;
  }
  const whole: Partial<(typeof pages)[number]> = { ...pages[0]!, rows: pages.flatMap(({ rows }) => rows) };
  return Object.fromEntries(
    Object.entries(whole).filter(([key]) => key !== 'total' && key !== 'next'),
  ) as Diff;
}
