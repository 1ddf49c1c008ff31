import { comparePartNumbers } from '@regdata/domain';
import { distance } from 'fastest-levenshtein';
import { type Mark, isAuthorityNote, isInCapitals } from './marks.js';

export interface PartStart {
  readonly part: string;
  readonly line: number;
  readonly isReserved: boolean;
  /** The number that its heading was read as; `null` where none was found. */
  readonly readAs: string | null;
  /** The lines of its section headings. */
  readonly sections: readonly number[];
}

interface Evidence extends Mark {
  readonly readAs?: string;
  readonly weight: number;
}

/** How many of the section numbers and contents entries after a heading vote on its part number. */
const VOTERS = 8;
/** Front matter other than an authority note. Some parts have nothing else under their heading. */
const OTHER_FRONT_MATTER =
  /^(?:Cross References?:|Editorial Note:|Subpart \S+ \[Reserved|Appendix \S+ to Part \d)/i;
const WEIGHTS = { confirmedHeading: 4, section: 2, bareHeading: 1 };

/**
 * Finds where each part begins. Any single number may be misread, so it takes the maximum-weight subsequence of
 * headings and section numbers whose part numbers never decrease.
 */
export function partStarts(lines: readonly string[], marks: readonly Mark[]): PartStart[] {
  const groups = groupByPart(heaviestInOrder(weigh(lines, marks)));
  const starts: PartStart[] = [];
  for (const group of groups) {
    const { part } = group[0]!;
    const sections = group.filter(({ kind }) => kind === 'section').map(({ line }) => line);
    const headings = group.filter(({ kind, line }) => kind === 'heading' && line < (sections[0] ?? Infinity));
    const heading =
      headings.findLast(({ weight }) => weight === WEIGHTS.confirmedHeading) ??
      (sections.length > 0 ? headings.at(-1) : undefined);
    if (heading) {
      const isReserved = heading.isReserved === true && sections.length === 0;
      starts.push({ part, line: heading.line, isReserved, readAs: heading.readAs!, sections });
    } else if (sections.length > 0) {
      const previous = starts.at(-1);
      const after = previous ? (previous.sections.at(-1) ?? previous.line) : -1;
      const line = lostHeading(lines, marks, part, after, sections[0]!);
      // One section with no front matter is more likely a misread number than a part.
      if (sections.length > 1 || line < sections[0]!)
        starts.push({ part, line, isReserved: false, readAs: null, sections });
    }
  }
  return starts;
}

function weigh(lines: readonly string[], marks: readonly Mark[]): Evidence[] {
  let lastSection: string | undefined;
  return marks.flatMap((mark, at): Evidence[] => {
    if (mark.kind === 'section') lastSection = mark.part;
    if (mark.kind !== 'heading') return mark.kind === 'section' ? [{ ...mark, weight: WEIGHTS.section }] : [];
    const ahead = marks.slice(at + 1, at + 1 + VOTERS);
    const nextHeading = ahead.findIndex(({ kind }) => kind === 'heading');
    const voters = nextHeading < 0 ? ahead : ahead.slice(0, nextHeading);
    const votesFor = (part: string): number => voters.filter((voter) => voter.part === part).length;
    const winner = voters.map(({ part }) => part).sort((a, b) => votesFor(b) - votesFor(a))[0];
    const isMisread =
      winner !== undefined &&
      !mark.isReserved &&
      winner !== lastSection &&
      votesFor(winner) > Math.max(1, votesFor(mark.part)) &&
      distance(winner, mark.part) <= 2 &&
      hasSection(marks, at + 1, winner);
    const part = isMisread ? winner : mark.part;
    const end = marks[at + 1]?.line ?? lines.length;
    const isConfirmed =
      mark.isReserved === true ||
      votesFor(part) > 0 ||
      lines.slice(mark.line, end).some((line) => isAuthorityNote(line) || OTHER_FRONT_MATTER.test(line));
    return [
      {
        ...mark,
        part,
        readAs: mark.part,
        weight: isConfirmed ? WEIGHTS.confirmedHeading : WEIGHTS.bareHeading,
      },
    ];
  });
}

/** Whether a section of the part comes before the next heading. An appendix numbers its paragraphs like entries. */
function hasSection(marks: readonly Mark[], from: number, part: string): boolean {
  for (let at = from; at < marks.length && marks[at]!.kind !== 'heading'; at++) {
    if (marks[at]!.kind === 'section' && marks[at]!.part === part) return true;
  }
  return false;
}

interface Chain {
  readonly last: Evidence;
  readonly earlier: Chain | undefined;
  readonly weight: number;
}

function heaviestInOrder(evidence: readonly Evidence[]): Evidence[] {
  const parts = [...new Set(evidence.map(({ part }) => part))].sort(comparePartNumbers);
  const ranks = new Map(parts.map((part, at) => [part, at + 1]));
  // A Fenwick tree of the heaviest chain that ends at or below each rank.
  const tree = new Array<Chain | undefined>(parts.length + 1);
  const heavier = (a: Chain | undefined, b: Chain | undefined): Chain | undefined =>
    (b?.weight ?? 0) > (a?.weight ?? 0) ? b : a;
  const heaviestUpTo = (rank: number): Chain | undefined =>
    rank === 0 ? undefined : heavier(tree[rank], heaviestUpTo(rank - (rank & -rank)));
  for (const last of evidence) {
    const rank = ranks.get(last.part)!;
    const earlier = heaviestUpTo(rank);
    const chain = { last, earlier, weight: (earlier?.weight ?? 0) + last.weight };
    for (let at = rank; at < tree.length; at += at & -at) tree[at] = heavier(tree[at], chain);
  }
  const ordered: Evidence[] = [];
  for (let chain = heaviestUpTo(parts.length); chain; chain = chain.earlier) ordered.push(chain.last);
  return ordered.reverse();
}

function groupByPart(ordered: readonly Evidence[]): Evidence[][] {
  const groups: Evidence[][] = [];
  for (const each of ordered) {
    if (groups.at(-1)?.[0]!.part !== each.part) groups.push([]);
    groups.at(-1)!.push(each);
  }
  return groups;
}

/**
 * The line where a part with no readable heading begins. It searches back from the first section, past the authority
 * note and contents list, to what is left of the heading.
 */
function lostHeading(
  lines: readonly string[],
  marks: readonly Mark[],
  part: string,
  after: number,
  firstSection: number,
): number {
  const entry = marks.find(
    (mark) => mark.line > after && mark.line < firstSection && mark.part === part,
  )?.line;
  const note = lines.slice(after + 1, firstSection).findLastIndex(isAuthorityNote);
  let line = entry ?? (note < 0 ? firstSection : after + 1 + note);
  if (line === firstSection) return line;
  const isFront = (text: string): boolean =>
    /^(?:Sec\W{0,2}$|Subpart )/.test(text) || (isInCapitals(text) && !/^(?:SUB)?CHAPTER/.test(text));
  while (line > after + 1 && isFront(lines[line - 1]!)) line--;
  return line;
}
