import { type PartText, type Remark, disagreement } from '../findings.js';
import { HYPHENATED_TITLE, bearsNumber, isSamePart, partOfSection } from '../headings.js';
import { isReservedSection } from '../outline.js';
import { sectionKey, someOf } from './section-numbers.js';

/**
 * In OCR text, report missing sections only in runs this long. OCR misreads single numbers, but not so many in a row.
 */
const MIN_MISSED_IN_PRINT = 4;
/**
 * Unlisted sections that are in numerical order are reported only in runs this long. A contents list often lacks a new
 * section or two, and that puts no count in doubt.
 */
const MIN_UNLISTED = 4;
const RANGE = /\d\.\S*-\d+\.\d|^\s*§§|\b(?:to|through)\b/;

/** Reports where a part's sections and appendices disagree with its own heading and contents list. */
export function checkPart(part: PartText, title: number): Remark[] {
  const faults = (part.evidence.faults ?? []).map((fault) => disagreement(part.part, fault));
  return [...faults, ...checkSections(part), ...checkAppendices(part), ...checkNumbers(part, title)];
}

function checkSections(part: PartText): Remark[] {
  const { listedSections, sections, isExact } = part.evidence;
  // Fast path: nearly every part has exactly the sections that it lists.
  const isAsListed = (number: string, at: number): boolean => number.endsWith(listedSections[at]!.number);
  if (sections.length === listedSections.length && sections.every(isAsListed)) return [];
  const [listed, printed] = [
    listedSections.map(({ number }) => sectionKey(number)),
    sections.map(sectionKey),
  ];
  const [isListed, isPrinted] = [new Set(listed), new Set(printed)];
  const hasDuplicates = isPrinted.size < printed.length;
  if (!hasDuplicates && (listed.length === 0 || listed.join() === printed.join())) return [];

  let found: Map<string, string[]> | undefined;
  const textsOf = (key: string): string[] => (found ??= textsBySection(part)).get(key) ?? [];
  const absent = runsOutside(listed, isPrinted, (at) => {
    const { number, subject } = listedSections[at]!;
    return !RANGE.test(number) && !/\[\s*reserved/i.test(String(subject));
  });
  const unlisted = runsOutside(printed, isListed, (at) => listed.length > 0 && !RANGE.test(sections[at]!));
  // A mistyped number shows up in one place as both an absent and an unlisted section. It affects no count, so the two
  // cancel out.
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

/** Runs of unmatched sections, keyed by the last section before the run that is both listed and printed. */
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

/** The text of each printing of each section, by section key. Reserved sections are left out. */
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

/** Whether a line starts with this name as a heading would. It finds headings that are not marked up as headings. */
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

/**
 * Reports a part in which most sections have another part's number, which means that its heading is wrong. Section
 * numbers in title 41's style in any other title mean that the title is wrong.
 */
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
