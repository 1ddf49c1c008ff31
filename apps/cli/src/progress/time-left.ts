/** With less to go on, a guess would be wild. */
const [MIN_STEPS, MIN_MS] = [4, 5000];
const AT_ONCE_MS = 1000;

/** Guesses from the pace so far how long some work will take. "Validating, fold 1" and "Validating, fold 2" are one work. */
export class TimeLeft {
  private since: { work: string; done: number; time: number } | undefined;

  /** Such as "about 12 min left", or nothing while it cannot tell. */
  describe(step: string, done: number, total: number, time = performance.now()): string {
    const [work = ''] = step.split(',');
    if (work !== this.since?.work || done < this.since.done) this.since = { work, done, time };
    // What a resumed run finds stored comes all at once, and says nothing of the pace.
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
