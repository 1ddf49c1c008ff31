import type { Publication } from '@regdata/domain';

export type YearRevision = Pick<Publication, 'year' | 'revision'>;

/** The URL path of a published file. The content at that path never changes. */
export function downloadPath({ year, revision }: YearRevision, name: string): string {
  return `/v1/years/${year}/revisions/${revision}/${name}`;
}
