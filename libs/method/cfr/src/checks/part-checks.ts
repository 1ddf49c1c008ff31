import { type PartText, type Remark, disagreement } from '../findings.js';
import { HYPHENATED_TITLE, bearsNumber, isSamePart, partOfSection } from '../headings.js';
import { isReservedSection } from '../outline.js';
import { sectionKey, someOf } from './section-numbers.js';

/** OCR misreads a number here and there, but not so many in a row. */
const MIN_MISSED_IN_PRINT = 4;
/** A list often lags a new section or two. Where they stand in their place, no count is in doubt. */
const MIN_UNLISTED = 4;
const RANGE = /\d\.\S*-\d+\.\d|^\s*§§|\b(?:to|through)\b/;

/** Where a part's sections and appendices are not those that its own heading and contents list lead one to expect. */
export function checkPart(part: PartText, title: number): Remark[] {
  const faults = (part.evidence.faults ?? []).map((fault) => disagreement(part.part, fault));
  return [...faults, ...checkSections(part), ...checkAppendices(part), ...checkNumbers(part, title)];
}

function checkSections(part: PartText): Remark[] {
  const { listedSections, sections, isExact } = part.evidence;
  // Nearly every part passes this, which spares it all that follows.
  const isAsListed = (number: string, at: number): boolean => number.endsWith(listedSections[at]!.number);
  if (sections.length === listedSections.length && sections.every(isAsListed)) return [];
  const [listed, printed] = [
    listedSections.map(({ number }) => sectionKey(number)),
    sections.map(sectionKey),
  ];
  const [isListed, isPrinted] = [new Set(listed), new Set(printed)];
  const hasTwice = isPrinted.size < printed.length;
  if (!hasTwice && (listed.length === 0 || listed.join() === printed.join())) return [];

  let found: Map<string, string[]> | undefined;
  const textsOf = (key: string): string[] => (found ??= textsBySection(part)).get(key) ?? [];
  const absent = runsOutside(listed, isPrinted, (at) => {
    const { number, subject } = listedSections[at]!;
    return !RANGE.test(number) && !/\[\s*reserved/i.test(String(subject));
  });
  const unlisted = runsOutside(printed, isListed, (at) => listed.length > 0 && !RANGE.test(sections[at]!));
  // A mistyped number is absent under one spelling and unlisted under the other, in the same place. Nothing is at stake.
  const unmatched = (own: Runs, other: Runs): string[][] =>
    [...own].flatMap(([after, run]) => (run.length > (other.get(after)?.length ?? 0) ? [run] : []));
  const missed = unmatched(absent, unlisted)
    .filter((run) => isExact || run.length >= MIN_MISSED_IN_PRINT)
    .flat()
    .filter((key) => key.startsWith(`${part.part.toLowerCase()}.`) && !headsLine(part.text, key));
  const remarks: Remark[] = [];
  if (missed.length > 0)
    remarks.push(
      disagreement(part.part, `Its contents list names sections that it lacks: ${someOf(missed)}.`),
    );
  if (!isExact) return remarks;

  const extra = unmatched(unlisted, absent)
    .filter((run) => run.length >= MIN_UNLISTED || !run.every((key) => isInOrder(key, printed, part.part)))
    .flat()
    .filter((key) => textsOf(key).length > 0);
  if (extra.length > 0) {
    const detail = `It has sections that its contents list does not name: ${someOf(extra)}.`;
    remarks.push(disagreement(part.part, detail, extra.flatMap(textsOf).join('\n')));
  }
  const twice = [...new Set(printed.filter((key) => !isPrinted.delete(key)))].filter(
    (key) => textsOf(key).length > 1,
  );
  if (twice.length > 0) {
    const detail = `Sections that it prints twice, with different texts, both counted: ${someOf(twice)}.`;
    remarks.push(disagreement(part.part, detail, twice.flatMap((key) => textsOf(key).slice(1)).join('\n')));
  }
  return remarks;
}

function isInOrder(key: string, printed: readonly string[], part: string): boolean {
  const at = printed.indexOf(key);
  const numbers = printed
    .slice(Math.max(0, at - 1), at + 2)
    .map((each) => parseInt(each.slice(part.length + 1), 10));
  return (
    key.startsWith(`${part.toLowerCase()}.`) &&
    numbers.every((number, place) => !(number < numbers[place - 1]!))
  );
}

/** By the last section before them that both sides have. */
type Runs = Map<string, string[]>;

function runsOutside(
  keys: readonly string[],
  others: ReadonlySet<string>,
  matters: (at: number) => boolean,
): Runs {
  const runs: Runs = new Map();
  let after = '';
  for (const [at, key] of keys.entries()) {
    if (others.has(key)) after = key;
    else if (matters(at)) runs.set(after, [...(runs.get(after) ?? []), key]);
  }
  return runs;
}

/** Each printing of each section that is not reserved. */
function textsBySection(part: PartText): Map<string, string[]> {
  const texts = new Map<string, string[]>();
  const landmarks = part.landmarks();
  for (const [place, landmark] of landmarks.entries()) {
    const text = part.text.slice(landmark.at, landmarks[place + 1]?.at);
    if (landmark.kind !== 'section' || isReservedSection(text)) continue;
    const key = sectionKey(landmark.label);
    texts.set(key, [...(texts.get(key) ?? []), text]);
  }
  return texts;
}

/** For a heading that is there, but is not marked as one. */
function headsLine(text: string, name: string): boolean {
  const lines = text.matchAll(new RegExp(`^${name.replace(/\W/g, '\\W')}(.{0,4})`, 'gim'));
  return [...lines].some(([, next]) => /^(?:—|--| to | of | [A-Z])/.test(next!));
}

const APPENDIX_NAME = /^(?:appendix|supplement|annex|exhibit) [A-Z\d][\w.()-]*(?: to subpart \w+)?/i;

function checkAppendices(part: PartText): Remark[] {
  const { listedAppendices, appendices } = part.evidence;
  const nameOf = (heading: string): string | undefined => APPENDIX_NAME.exec(heading)?.[0].toLowerCase();
  const headed = new Set(appendices.map(nameOf));
  const missed = listedAppendices
    .filter((heading) => !headed.has(nameOf(heading)))
    .flatMap((heading) => APPENDIX_NAME.exec(heading)?.[0] ?? [])
    .filter((name) => !headsLine(part.text, name));
  return missed.length > 0
    ? [disagreement(part.part, `Its contents list names appendices that it lacks: ${someOf(missed)}.`)]
    : [];
}

/** Most sections with another part's number mean a wrong heading. Title 41's numbers in any other mean a wrong title. */
function checkNumbers({ part, evidence: { sections } }: PartText, title: number): Remark[] {
  const foreign = sections.filter((number) => {
    if (bearsNumber(number, part)) return false;
    const other = partOfSection(number, title) ?? partOfSection(number, HYPHENATED_TITLE);
    return other !== null && !isSamePart(other, part);
  });
  return foreign.length * 2 > sections.length
    ? [
        disagreement(
          part,
          `Most of its sections bear the number of another part: ${someOf(foreign.map(sectionKey))}.`,
        ),
      ]
    : [];
}
