/** The port through which a handler that runs for long says how far it is. */
export abstract class Progress {
  abstract report(step: string, done: number, total: number): void;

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
