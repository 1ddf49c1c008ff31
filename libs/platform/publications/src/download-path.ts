import type { Publication } from '@regdata/domain';

export type YearRevision = Pick<Publication, 'year' | 'revision'>;

/** Where a server offers a published file. What is there never changes. */
export function downloadPath({ year, revision }: YearRevision, name: string): string {
  return `/v1/years/${year}/revisions/${revision}/${name}`;
}
