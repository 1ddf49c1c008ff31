import type { Industry } from '@regdata/domain';

export const SUBSECTOR_LEVEL = 3;

/**
 * The NAICS hierarchy. An industry's "place" is its index in a list that has each parent before its children. Three
 * more places follow the industries, one for each kind of text: housekeeping, general and particular.
 */
export class IndustryTree {
  /** The place of each industry's parent, or -1 for a sector. */
  readonly parents: Int32Array;
  readonly children: readonly (readonly number[])[];
  readonly subsectors: readonly number[];
  /** An agency's own affairs, such as FOIA and debt collection. */
  readonly housekeeping: number;
  /** Rules for individuals, for governments, or for all businesses alike. */
  readonly general: number;
  /** Rules for particular industries. */
  readonly particular: number;
  /** The number of places: the industries plus the three kinds of text. */
  readonly size: number;
  private readonly places: ReadonlyMap<string, number>;

  constructor(readonly industries: readonly Industry[]) {
    this.places = new Map(industries.map(({ code }, place) => [code, place]));
    this.parents = Int32Array.from(industries, ({ parent }) => (parent === null ? -1 : this.placeOf(parent)));
    const children = industries.map((): number[] => []);
    this.parents.forEach((parent, place) => children[parent]?.push(place));
    this.children = children;
    this.subsectors = industries.flatMap(({ level }, place) => (level === SUBSECTOR_LEVEL ? place : []));
    this.housekeeping = industries.length;
    this.general = industries.length + 1;
    this.particular = industries.length + 2;
    this.size = industries.length + 3;
  }

  placeOf(code: string): number {
    const place = this.places.get(code);
    if (place === undefined) throw new Error(`The list of industries has no code ${code}.`);
    return place;
  }

  /** The industry and its ancestors. */
  pathOf(place: number): number[] {
    const path: number[] = [];
    for (let at = place; at >= 0; at = this.parents[at] ?? -1) path.push(at);
    return path;
  }

  /** The industry and its descendants. */
  branchOf(place: number): number[] {
    return [place, ...(this.children[place] ?? []).flatMap((child) => this.branchOf(child))];
  }
}
