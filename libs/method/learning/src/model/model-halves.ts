import { checkedBody, hasBinaryForests, inflateModel, parseBody, parseObject } from './model-file.js';
import type { Estimators, ModelHead } from './model.js';

const [VOCABULARY, FREQUENCIES, LOGITS] = [',"vocabulary":[', '],"documentFrequencies":', ',"logits":'];

export interface UnreadEstimators {
  readonly body: Uint8Array;
  readonly hasBinaryForests: boolean;
}

export interface ModelHalves {
  readonly head: ModelHead;
  /** For {@link decodeEstimators}, on any thread. */
  readonly rest: UnreadEstimators;
}

/**
 * Decodes the first half of a model file, and returns the rest undecoded so that another thread can do it. The
 * vocabulary is left as bytes: as strings, it would cost more time in garbage collection than it takes to build its
 * tables.
 */
export function decodeModelHead(file: Uint8Array): ModelHalves {
  const bytes = inflateModel(file);
  const [body, isBinary] = [checkedBody(bytes), hasBinaryForests(bytes)];
  const { head, rest } = cutAtKeys(body) ?? { head: parseBody(body, isBinary), rest: body };
  return { head, rest: { body: rest, hasBinaryForests: isBinary } };
}

export function decodeEstimators({ body, hasBinaryForests: isBinary }: UnreadEstimators): Estimators {
  return parseBody(Buffer.from(body.buffer, body.byteOffset, body.length), isBinary);
}

/** Splits the body at its known JSON keys. Returns `null` if another program has laid the JSON out differently. */
function cutAtKeys(body: Buffer): { head: ModelHead; rest: Buffer } | null {
  const start = body.indexOf(VOCABULARY);
  const end = body.indexOf(']', start);
  const logits = body.indexOf(LOGITS, end);
  if (start < 0 || logits < 0 || body.indexOf(FREQUENCIES, start) !== end) return null;
  const bytes = body.subarray(start + VOCABULARY.length, end);
  const others = parseObject(`${body.toString('utf8', 0, start)}${body.toString('utf8', end + 1, logits)}}`);
  if (Object.keys(others ?? {}).join() !== 'summary,taxonomy,documentFrequencies' || bytes.includes('\\'))
    return null;
  const { summary, documentFrequencies } = others as unknown as ModelHead;
  return {
    head: { summary, documentFrequencies, vocabulary: { bytes, length: documentFrequencies.length } },
    rest: Buffer.concat([Buffer.from('{'), body.subarray(logits + 1)]),
  };
}
