import { checkedBody, parseObject } from './model-file.js';
import type { Estimators, ModelHead } from './model.js';

const [VOCABULARY, FREQUENCIES, LOGITS] = [',"vocabulary":[', '],"documentFrequencies":', ',"logits":'];

export interface ModelHalves {
  readonly head: ModelHead;
  /** For {@link decodeEstimators}, on any thread. */
  readonly rest: Uint8Array;
}

/**
 * Reads a model file so that two threads can share the work. The vocabulary stays bytes: as strings it would keep V8
 * collecting garbage for longer than its tables take to make.
 */
export function decodeModelHead(file: Uint8Array): ModelHalves {
  const body = checkedBody(file);
  return cutAtKeys(body) ?? { head: JSON.parse(body.toString()) as ModelHead, rest: body };
}

export function decodeEstimators(rest: Uint8Array): Estimators {
  return JSON.parse(Buffer.from(rest.buffer, rest.byteOffset, rest.length).toString()) as Estimators;
}

/** Gives `null` for JSON that another program has laid out otherwise. */
function cutAtKeys(body: Buffer): ModelHalves | null {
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
