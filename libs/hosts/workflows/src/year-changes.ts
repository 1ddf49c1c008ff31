import type { Volume } from '@regdata/domain';
import type { PublishedEdition } from './host.js';

/** How a year differs from its last publication. */
export interface YearChange {
  readonly after: PublishedEdition;
  /** Absent for a new year. */
  readonly before: PublishedEdition | undefined;
  readonly addedVolumes: readonly Volume[];
  readonly removedVolumes: readonly Volume[];
}

/** The years of `after` that are new, or have another revision than in `before`. */
export function changesOfYears(
  before: readonly PublishedEdition[],
  after: readonly PublishedEdition[],
): YearChange[] {
  const without = (some: readonly Volume[], others: readonly Volume[]): Volume[] => {
    const ids = new Set(others.map(({ source }) => source.id));
    return some.filter(({ source }) => !ids.has(source.id));
  };
  return after.flatMap((now) => {
    const earlier = before.find(({ edition }) => edition.year === now.edition.year);
    if (earlier?.publication.revision === now.publication.revision) return [];
    const [was, is] = [earlier?.edition.volumes ?? [], now.edition.volumes];
    return { before: earlier, after: now, addedVolumes: without(is, was), removedVolumes: without(was, is) };
  });
}

export function repairsOf({ publication }: PublishedEdition): number {
  return publication.repairedParts ?? 0;
}
