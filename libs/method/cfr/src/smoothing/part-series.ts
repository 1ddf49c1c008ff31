import type { RepairedFault } from '@regdata/domain';

/** Two sizes agree when the larger is at most this many times the smaller. */
const AGREEMENT = 1.25;
const FAR_SMALLER = 0.75;
const FAR_LARGER = 1.5;
/**
 * When the years on both sides have almost the same size, a smaller dip counts as a fault, because law is seldom cut
 * and then restored word for word.
 */
const TWINS = { agreement: 1.02, farSmaller: 0.9 };
/** The smallest change in words that can be a fault. A note that comes and goes can double a part of a few lines. */
const MIN_WORDS = 25;
/**
 * When one of the part's volumes is known to be missing, any size below this share of both surrounding years' sizes is
 * a fault.
 */
const SHORTFALL = 0.98;
const MAX_WRONG_SIZE_YEARS = 2;
/**
 * The most consecutive faulty years that smoothing repairs. It is therefore also how many years on each side a year's
 * smoothing can depend on.
 */
export const LONGEST_RUN = 3;

/** One part in one year. */
export interface Observation {
  /** `null` when the year has no such part. */
  readonly words: number | null;
  /** Whether this year lacks the file of a volume that contains the part in the year at index `other`. */
  lacksVolumeOf(other: number): boolean;
}

export interface Verdict {
  readonly fault: RepairedFault;
  /** Indexes into the series: the last good year before the fault, and the later year that agrees with it. */
  readonly before: number;
  readonly after: number;
}

export function agree(a: number, b: number, within = AGREEMENT): boolean {
  return Math.max(a, b) <= Math.min(a, b) * within;
}

export function isFarSmaller(words: number, than: number, share = FAR_SMALLER): boolean {
  return words < than * share && than - words >= MIN_WORDS;
}

/**
 * Whether a size is so close to all the part's other sizes that it cannot be a fault. This fast path spares most parts
 * the much slower {@link judge}.
 */
export function isSteady(words: number, sizes: readonly (number | null)[]): boolean {
  return sizes.every((size) => size === null || (words >= size * SHORTFALL && size * FAR_LARGER > words + 1));
}

/**
 * Decides whether the year at index `at`, in a series of consecutive years, is a fault of the source. The nearest years
 * are compared first.
 */
export function judge(series: readonly Observation[], at: number): Verdict | null {
  const frames = framesAround(at).filter(
    ({ before, after }) => series[before]?.words && series[after]?.words,
  );
  for (const { before, after } of frames) {
    if (!agree(series[before]!.words!, series[after]!.words!)) continue;
    const run = series.slice(before + 1, after).map((year) => faultOf(year, series, before, after));
    const odd = run.filter((fault) => fault === 'smaller' || fault === 'larger');
    const fault = run[at - before - 1]!;
    if (run.includes(null) || odd.length > MAX_WRONG_SIZE_YEARS) continue;
    if (fault === 'lost') return { fault: lossOf(series[at]!), before, after };
    if (fault === 'missing' || !isUsual(series, at, before)) return { fault, before, after };
  }
  // A lost volume is a fault even if the part was rewritten meanwhile.
  const frame = frames.find(({ before, after }) =>
    series.slice(before + 1, after).every((year) => isLost(year, series, before, after)),
  );
  return frame ? { fault: lossOf(series[at]!), ...frame } : null;
}

function framesAround(at: number): Omit<Verdict, 'fault'>[] {
  const frames = [];
  for (let run = 1; run <= LONGEST_RUN; run++) {
    for (let before = at - 1; before >= at - run; before--) frames.push({ before, after: before + run + 1 });
  }
  return frames;
}

function lossOf({ words }: Observation): RepairedFault {
  return words === null ? 'missing' : 'smaller';
}

function isLost(year: Observation, series: readonly Observation[], before: number, after: number): boolean {
  const least = Math.min(series[before]!.words!, series[after]!.words!);
  return (
    year.lacksVolumeOf(before) &&
    (year.words === null || (year.lacksVolumeOf(after) && year.words < least * SHORTFALL))
  );
}

function faultOf(
  year: Observation,
  series: readonly Observation[],
  before: number,
  after: number,
): RepairedFault | 'lost' | null {
  if (isLost(year, series, before, after)) return 'lost';
  if (year.words === null) return 'missing';
  const [least, most] = [series[before]!.words!, series[after]!.words!].sort((a, b) => a - b) as [
    number,
    number,
  ];
  if (isFarSmaller(year.words, least, agree(least, most, TWINS.agreement) ? TWINS.farSmaller : FAR_SMALLER))
    return 'smaller';
  return isFarSmaller(most, year.words, 1 / FAR_LARGER) ? 'larger' : null;
}

/**
 * Whether this year's size is the usual one, meaning that more years are close to it than to the size at `before`.
 * Without this test, a good year between two years with the same fault would look faulty.
 */
function isUsual(series: readonly Observation[], at: number, before: number): boolean {
  const [own, framing] = [series[at]!.words!, series[before]!.words!];
  const sizes = series.flatMap(({ words }) => words ?? []);
  const nearer = (size: number, other: number): number =>
    sizes.filter((words) => agree(words, size) && Math.abs(words - size) < Math.abs(words - other)).length;
  return nearer(own, framing) > nearer(framing, own);
}
