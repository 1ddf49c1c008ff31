/** The progress and the time that must be observed before an estimate is shown. With less, it would be unreliable. */
const [MIN_STEPS, MIN_MS] = [4, 5000];
const AT_ONCE_MS = 1000;

/**
 * Estimates the remaining time from the rate so far. Steps with the same name before the comma, such as "Validating,
 * fold 1" and "Validating, fold 2", count as one job.
 */
export class TimeLeft {
  private since: { work: string; done: number; time: number } | undefined;

  /** Returns text such as "about 12 min left", or an empty string while there is no estimate. */
  describe(step: string, done: number, total: number, time = performance.now()): string {
    const [work = ''] = step.split(',');
    if (work !== this.since?.work || done < this.since.done) this.since = { work, done, time };
    // A resumed run reports its stored results all at once, so the first second is left out of the rate.
    if (time - this.since.time < AT_ONCE_MS) this.since.done = done;
    const [steps, elapsed] = [done - this.since.done, time - this.since.time];
    if (steps < MIN_STEPS || elapsed < MIN_MS || done >= total) return '';
    return `about ${duration((((total - done) / steps) * elapsed) / 1000)} left`;
  }
}

function duration(seconds: number): string {
  if (seconds <= 55) return `${5 * Math.ceil(seconds / 5)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
