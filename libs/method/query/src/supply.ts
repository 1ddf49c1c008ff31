import { type PartRef, type VolumeIdentity, comparePartNumbers } from '@regdata/domain';

/** A file of a year, and the parts that were found in it. */
export interface Holding extends Pick<VolumeIdentity, 'title' | 'volume' | 'scope' | 'format'> {
  readonly parts: readonly string[];
}

interface Neighbour {
  readonly part: string;
  readonly holding: Holding;
}

/**
 * Tells whether a part is absent from a year's CFR, or only from the files that were supplied. Volumes are renumbered
 * over the years, so it works out where the part would fall among this year's own volumes. When in doubt, it reports
 * that the part was not supplied.
 */
export class Supply {
  private readonly titles = new Map<number, Neighbour[]>();

  /** `gaps` are the year's missing and unread volumes. A number is `null` where it is unknown. */
  constructor(
    private readonly holdings: readonly Holding[],
    private readonly gaps: readonly { title: number | null; volume: number | null }[],
  ) {
    for (const holding of holdings) {
      const parts = holding.parts.map((part) => ({ part: part.toLowerCase(), holding }));
      this.titles.set(holding.title, [...(this.titles.get(holding.title) ?? []), ...parts]);
    }
    for (const parts of this.titles.values())
      parts.sort(
        (a, b) => comparePartNumbers(a.part, b.part) || (a.holding.volume ?? 0) - (b.holding.volume ?? 0),
      );
  }

  /** Whether a part that this year lacks and `other` has may lie in a volume that was not supplied. */
  mayHide(unit: PartRef, other: Supply): boolean {
    const ref = partOf(unit);
    if (!ref) return this.lacksIn(unit.title) !== '';
    return unit.place && this.holdersOf(ref).length > 0
      ? this.mayCut(ref, other)
      : this.mayHidePart(ref, other);
  }

  private mayHidePart(ref: PartRef, other: Supply): boolean {
    const own = this.holdings.filter(({ title, format }) => title === ref.title && format !== 'part-xml');
    if (own.length === 0) return true;
    if (own.some(({ format }) => format === 'ecfr-xml')) return false;
    const scopes = other.holdersOf(ref).map(scopeKey);
    if (own.some((holding) => holding.scope !== null && scopes.includes(scopeKey(holding)))) return false;
    const { before, after } = this.around(ref);
    if (before !== undefined && before === after) return false;
    return this.hasGap(ref.title, before, after);
  }

  /** Whether a part that both years have continues, in `other`, into a volume that this year may lack. */
  mayCut(unit: PartRef, other: Supply): boolean {
    const ref = partOf(unit);
    if (!ref) return ![other.lacksIn(unit.title), ''].includes(this.lacksIn(unit.title));
    const [here, there] = [this.holdersOf(ref), other.holdersOf(ref)];
    const numbers = new Set(here.map(({ volume }) => volume));
    const isSplit = (holding: Holding): boolean => /§|\bSecs?\.|\(Appendi/i.test(holding.scope ?? '');
    if (there.length < 2 && ![...here, ...there].some(isSplit)) return false;
    if (here.length === 0 || there.every(({ volume }) => numbers.has(volume))) return false;
    const { before, after } = this.around(ref);
    return this.hasGap(ref.title, before, after);
  }

  /** A key for what this year lacks of a title. It is empty if the title is complete, and equal for equal gaps. */
  private lacksIn(title: number): string {
    const own = this.holdings.filter((holding) => holding.title === title);
    if (
      own.length > 0 &&
      (own.some(({ format }) => format === 'ecfr-xml') || !this.hasGap(title, undefined, undefined))
    )
      return '';
    return `all but ${own
      .map((holding) => `${String(holding.volume)} ${scopeKey(holding)}`)
      .sort()
      .join()}`;
  }

  private holdersOf({ title, part }: PartRef): Holding[] {
    const wanted = part.toLowerCase();
    return (this.titles.get(title) ?? [])
      .filter((each) => each.part === wanted)
      .map(({ holding }) => holding);
  }

  private around({ title, part }: PartRef): { before: Holding | undefined; after: Holding | undefined } {
    const parts = this.titles.get(title) ?? [];
    const wanted = part.toLowerCase();
    return {
      before: parts.findLast((each) => comparePartNumbers(each.part, wanted) < 0)?.holding,
      after: parts.find((each) => comparePartNumbers(each.part, wanted) > 0)?.holding,
    };
  }

  private hasGap(title: number, before: Holding | undefined, after: Holding | undefined): boolean {
    const own = this.holdings.filter((holding) => holding.title === title);
    const gaps = this.gaps.filter((gap) => (gap.title ?? title) === title);
    // Coverage cannot report gaps around a single-part file, or around an unnumbered volume that is not the whole
    // title. So assume a gap unless the parts on both sides are in the same file.
    const isWholeTitle = own.length === 1 && own[0]!.scope === null && own[0]!.format === 'annual-xml';
    if (own.some(({ volume, format }) => format === 'part-xml' || (volume === null && !isWholeTitle)))
      return before === undefined || before !== after;
    const [least, most] = [before?.volume ?? 0, after?.volume ?? Infinity];
    return gaps.some(({ volume }) => volume === null || (volume > least && volume < most));
  }
}

/** The part that a row stands for or belongs to. Returns `null` when the row is a whole title or chapter. */
function partOf({ title, part, place }: PartRef): PartRef | null {
  return place && place.length < 2 ? null : { title, part: place?.[0] ?? part };
}

function scopeKey({ scope }: Holding): string {
  return (scope ?? '').replace(/^Parts?|Secs?\.|\W+/g, '').toLowerCase();
}
