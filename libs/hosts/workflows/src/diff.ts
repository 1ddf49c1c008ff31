import type { ChangeSummary, PartChange, SentenceChange, SentenceSummary } from '@regdata/query';

/** What to compare between two years: the parts, or with `part` the sentences of one. */
export interface DiffRequest {
  readonly from: number;
  readonly to: number;
  readonly title?: number;
  readonly part?: string;
  readonly agency?: string;
  readonly department?: string;
  readonly industry?: string;
  readonly measure?: string;
  readonly smooth: boolean;
}

export type PartsDiff = ChangeSummary & { readonly rows: readonly PartChange[] };
export type SentencesDiff = SentenceSummary & { readonly rows: readonly SentenceChange[] };
export type Diff = { readonly revision: string } & (PartsDiff | SentencesDiff);

/** The request as the API's query parameters, so that a store and a server are asked the same question. */
export function diffParameters(request: DiffRequest): Record<string, string> {
  const { from, to, title, part, agency, department, industry, measure, smooth } = request;
  const given: Record<string, string | number | boolean | undefined> = {
    from,
    to,
    smoothed: smooth,
    ...(part === undefined && { title, agency, department, industry, measure }),
  };
  return Object.fromEntries(
    Object.entries(given).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
}
