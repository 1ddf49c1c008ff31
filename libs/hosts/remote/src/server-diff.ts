import { InputError } from '@regdata/domain';
import type { ChangeSummary, Page, PartChange, SentenceChange, SentenceSummary } from '@regdata/query';
import { type Diff, type DiffRequest, diffParameters } from '@regdata/workflows';
import { ApiClient, ServerError } from './api-client.js';

export async function diffOnServer(server: string, request: DiffRequest): Promise<Diff> {
  const { title, part } = request;
  const client = new ApiClient({ server });
  const route =
    part === undefined ? '/v1/changes' : `/v1/parts/${title!}/${encodeURIComponent(part)}/changes`;
  const pages: (Page<PartChange | SentenceChange> & (ChangeSummary | SentenceSummary))[] = [];
  try {
    for (
      let path: string | null = `${route}?${new URLSearchParams(diffParameters(request)).toString()}`;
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
