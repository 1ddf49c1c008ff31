// The kernel that multiplies a document's sparse features by the sparse weights of many logits. `Margins` calls it.
import { FEATURES, MARGINS, RUNS, RUN_BYTES, VALUES } from '../src/model/margins-layout.js';

/** An entry is a logit's number and its weight, a 32-bit float. */
const ENTRY_BYTES = 8;
/** A "run" is the entries of one feature. Its record holds the feature's value and the addresses of the run's ends. */
const VALUE = 0;
const START = 4;
const END = 8;
const PREFETCHED = 12;

/**
 * Adds the batch's features to the margins. `starts` and `entries` are the addresses of the arrays of `LogitWeights`.
 *
 *     for each (feature, value):
 *       for each (logit, weight) of the feature:  margins[logit] += value * weight
 *
 * - The weights are too large for the CPU's cache, and the inner loop's length is unpredictable, so the plain loop
 *   would wait for one cache miss at a time. Two loops without such branches go first, and the CPU overlaps their
 *   misses: one finds each feature's run, and the other pulls the runs into the cache.
 * - The additions stay in the plain order, so the margins are exactly those of the plain loop.
 */
export function addFeatures(featureCount: u32, starts: u32, entries: u32): void {
  const runsEnd = findRuns(featureCount, starts, entries);
  prefetchRuns(runsEnd);
  for (let run: u32 = 0; run < runsEnd; run += RUN_BYTES) {
    const value: f64 = load<f32>(run, RUNS + VALUE);
    const end = load<u32>(run, RUNS + END);
    for (let entry = load<u32>(run, RUNS + START); entry < end; entry += ENTRY_BYTES) {
      const margin = load<u32>(entry) << 3;
      store<f64>(margin, load<f64>(margin, MARGINS) + value * load<f32>(entry, 4), MARGINS);
    }
  }
}

/**
 * Lists the runs that are not empty, and returns the list's length in bytes. An empty run is written, then
 * overwritten.
 */
function findRuns(featureCount: u32, starts: u32, entries: u32): u32 {
  let runsEnd: u32 = 0;
  for (let at: u32 = 0; at < featureCount << 2; at += 4) {
    const bounds = starts + (load<u32>(at, FEATURES) << 2);
    const start = entries + (load<u32>(bounds) << 2);
    const end = entries + (load<u32>(bounds, 4) << 2);
    store<f32>(runsEnd, load<f32>(at, VALUES), RUNS + VALUE);
    store<u32>(runsEnd, start, RUNS + START);
    store<u32>(runsEnd, end, RUNS + END);
    runsEnd += u32(start < end) * RUN_BYTES;
  }
  return runsEnd;
}

/**
 * WebAssembly has no prefetch instruction, so this loads both ends of each run. The store keeps the loads from
 * being optimized away.
 */
function prefetchRuns(runsEnd: u32): void {
  for (let run: u32 = 0; run < runsEnd; run += RUN_BYTES) {
    const first = load<u32>(load<u32>(run, RUNS + START));
    const last = load<u32>(load<u32>(run, RUNS + END) - 4);
    store<u32>(run, first ^ last, RUNS + PREFETCHED);
  }
}
