import type { Span } from '../paragraphs.js';
import { sentencesOf } from '../sentences.js';

/** A paragraph, or an item of a list that runs on within one. */
interface Clause {
  /** Such as `(a)` or `1.`; empty if it has none. */
  readonly designator: string;
  readonly restrictions: number;
  /** Whether the clause introduces what follows: it ends with a colon or a dash, or is only a designator. */
  readonly leadsOn: boolean;
  readonly endsWithRestriction: boolean;
}

/** Gives the designator of a list item from its zero-based index. */
type Numbering = (place: number) => string;

const DESIGNATOR =
  /^(?:\((?:\d{1,3}|[a-z]{1,6}|[A-Z]{1,6})\)|(?:\d{1,3}|[a-z]{1,4}|[A-Z])\.(?=\s)|[•*–-](?=\s))/;
/** Where an item starts within a paragraph: after a lead-in, after another item, or after the designator above it. */
const INNER_ITEM = /(?:[:—]|--|[;,](?:\s{1,9}(?:and|or))?|^\(\w{1,6}\))\s{0,9}(?=\(\w{1,6}\)[\s(])/g;
const LEADS_ON = /(?:[:—–]|--|^\(\w{1,6}\))$/;

const ROMAN_UNITS = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const ROMAN_TENS = ['', 'x', 'xx', 'xxx', 'xl', 'l', 'lx', 'lxx', 'lxxx', 'xc'];
const digits: Numbering = (place) => String(place + 1);
/** After z the CFR goes on with aa and bb. */
const letters: Numbering = (place) =>
  String.fromCharCode(97 + (place % 26)).repeat(1 + Math.floor(place / 26));
const romans: Numbering = (place) =>
  (ROMAN_TENS[Math.floor((place + 1) / 10)] ?? '?') + ROMAN_UNITS[(place + 1) % 10]!;
const capitals = [letters, romans].map(
  (numbering): Numbering =>
    (place) =>
      numbering(place).toUpperCase(),
);
const NUMBERINGS = new Map(
  [
    ...[digits, letters, romans, ...capitals].flatMap((numbering): Numbering[] => [
      (place) => `(${numbering(place)})`,
      (place) => `${numbering(place)}.`,
    ]),
    ...['•', '*', '–', '-'].map(
      (bullet): Numbering =>
        () =>
          bullet,
    ),
  ].map((numbering) => [numbering(0), numbering]),
);

/**
 * Counts restrictions, except that the last restriction of a sentence that introduces a list counts once for each item.
 * If an item introduces a nested list, the restriction counts once for each nested item instead.
 */
export function countWithLists(
  text: string,
  paragraphs: readonly Span[],
  restrictions: readonly Span[],
): number {
  const clauses = clausesOf(text, paragraphs, restrictions);
  let next = 0;

  /** Counts one clause and any list under it. `open` holds the next designator that each enclosing list expects. */
  function readClause(isBound: boolean, open: ReadonlyMap<Numbering, string>): number {
    const { restrictions: own, leadsOn, endsWithRestriction } = clauses[next++]!;
    const following = clauses[next]?.designator ?? '';
    const numbering = NUMBERINGS.get(following);
    // After (h), an (i) is the next letter, unless (h) leads into it.
    if (!numbering || open.has(numbering) || (!leadsOn && [...open.values()].includes(following)))
      return own + Number(isBound);
    const binds = leadsOn && (endsWithRestriction || isBound);
    let count = own + Number(isBound) - Number(binds);
    for (let place = 0; clauses[next]?.designator === numbering(place); place++)
      count += readClause(binds, new Map(open).set(numbering, numbering(place + 1)));
    return count;
  }

  let count = 0;
  while (next < clauses.length) count += readClause(false, new Map());
  return count;
}

function clausesOf(text: string, paragraphs: readonly Span[], restrictions: readonly Span[]): Clause[] {
  let next = 0;
  return paragraphs.flatMap((paragraph) => {
    const inner = [...text.slice(paragraph.start, paragraph.end).matchAll(INNER_ITEM)];
    const starts = [0, ...inner.map((match) => match.index + match[0].length)].map(
      (start) => paragraph.start + start,
    );
    return starts.map((start, at): Clause => {
      const end = starts[at + 1] ?? paragraph.end;
      const clause = text.slice(start, end).trimEnd();
      const first = next;
      while (next < restrictions.length && restrictions[next]!.start < end) next++;
      const leadsOn = LEADS_ON.test(clause.slice(-9));
      return {
        designator: DESIGNATOR.exec(clause)?.[0] ?? '',
        restrictions: next - first,
        leadsOn,
        endsWithRestriction:
          leadsOn &&
          next > first &&
          restrictions[next - 1]!.start >= sentencesOf(text, [{ start, end }]).at(-1)!.start,
      };
    });
  });
}
