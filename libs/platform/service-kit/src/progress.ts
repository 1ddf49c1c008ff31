export interface WorkDone {
  readonly parts: number;
  /** Bytes of text, or of files for a service that takes in or writes files. */
  readonly bytes: number;
}

/** The port through which a handler reports its progress and the work that it has completed. */
export abstract class Progress {
  abstract report(step: string, done: number, total: number): void;

  /** A host that exports metrics adds these up. */
  tally?(work: WorkDone): void;

  /** A host that draws a progress bar erases it, until the next report. */
  clear?(): void;

  /** Like `Promise.all`, but it reports progress as each promise resolves. */
  async track<Result>(step: string, work: readonly Promise<Result>[]): Promise<Result[]> {
    let done = 0;
    this.report(step, done, work.length);
    return Promise.all(
      work.map(async (each) => {
        const result = await each;
        this.report(step, ++done, work.length);
        return result;
      }),
    );
  }
}
