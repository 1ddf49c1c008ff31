export interface WorkDone {
  readonly parts: number;
  /** Of text, or of files for a service that takes in or writes files. */
  readonly bytes: number;
}

/** The port through which a handler says how far it is, and how much it has done. */
export abstract class Progress {
  abstract report(step: string, done: number, total: number): void;

  /** A host that exports metrics adds these up. */
  tally?(work: WorkDone): void;

  /** A host that draws on a terminal takes its drawing away, until the next report. */
  clear?(): void;

  /** Like `Promise.all`, reporting as each one ends. */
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
