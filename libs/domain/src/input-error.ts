/** A fault in what the user supplied. Trying again cannot help, and the message is meant for them. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** A question about published data that has no answer. The message begins with the parameter that is at fault. */
export class ParameterError extends Error {
  override readonly name = 'ParameterError';

  constructor(
    readonly parameter: string,
    readonly fault: string,
    /** True when the parameter names a thing that is looked up, and there is none. */
    readonly isNotFound = false,
  ) {
    super(`${parameter}: ${fault}`);
  }
}

/** The machine lacks something. The message is meant for the user, but no file is at fault, so none is marked. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

/** A file that could not be used, and why. */
export interface FileFault {
  readonly name: string;
  readonly cause: string;
}

/** What came of reading users' input, as plain data that can be stored or cross a thread. */
export type Outcome<Value> = { readonly value: Value; readonly cause?: never } | { readonly cause: string };

/** Turns an {@link InputError} into its cause. Any other error is ours, and propagates. */
export async function outcomeOf<Value>(read: () => Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await read() };
  } catch (error) {
    if (error instanceof InputError) return { cause: error.message };
    throw error;
  }
}
