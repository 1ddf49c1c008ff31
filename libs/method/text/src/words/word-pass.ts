import { WordReader } from './word-reader.js';

/** Work on one text that takes its words a stretch at a time, so that several kinds of work share one reading. */
export interface WordPass<Result> {
  /** The reader holds the words from `from` up to `to`. */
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

/** The same work, with another step at its end. */
export function followedBy<First, Result>(
  pass: WordPass<First>,
  step: (first: First) => Result,
): WordPass<Result> {
  return { ...pass, finish: () => step(pass.finish()) };
}
