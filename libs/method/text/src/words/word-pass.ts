import { WordReader } from './word-reader.js';

/** A computation that takes a text's words a chunk at a time, so that several computations share one tokenization. */
export interface WordPass<Result> {
  /** Takes the next chunk, which the reader holds. `from` and `to` are its byte offsets in the text. */
  take(reader: WordReader, from: number, to: number): void;
  finish(): Result;
}

export function runPasses<Result>(text: Uint8Array, ...passes: WordPass<Result>[]): Result[] {
  const reader = WordReader.ofThread;
  for (let from = 0, to; from < text.length; from = to) {
    to = reader.read(text, from);
    for (const pass of passes) pass.take(reader, from, to);
  }
  return passes.map((pass) => pass.finish());
}

/** Returns the same pass, with `step` applied to its result. */
export function followedBy<First, Result>(
  pass: WordPass<First>,
  step: (first: First) => Result,
): WordPass<Result> {
  return { ...pass, finish: () => step(pass.finish()) };
}
