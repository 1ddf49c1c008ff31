// The package's public API. Its type declarations are generated from this file alone, so the types of the exports
// must not depend on imports.
import { readFileSync } from 'node:fs';
import { builtinModelPath } from '@regdata/builtin-models';
import { identifyVolume, readVolume, stretchesOf } from '@regdata/cfr';
import { measureValues } from '@regdata/dataset';
import {
  BUILTIN_NAMES,
  InputError,
  RESTRICTION_TERMS,
  checkedTerms,
  isBuiltinName,
  restrictionsOf,
} from '@regdata/domain';
import { classifierOf, decodeAnyModel } from '@regdata/learning';
import { TermCounter } from '@regdata/text';
import { TextMeasurer } from '@regdata/text/measures';

export interface CountOptions {
  /** Words and phrases, matched whole and in any case. Default: shall, must, may not, required and prohibited. */
  readonly terms?: readonly string[];
}

export interface TextCounts {
  words: number;
  /** The count of each term, keyed by the term in lower case. */
  terms: Record<string, number>;
  restrictions: number;
}

/** The measures, named like the columns of measures.csv. The averages are null for a text with no words. */
export interface TextMeasures {
  conditionals: number;
  list_aware_restrictions: number;
  negated_restrictions: number;
  sentences: number;
  sentence_length: number | null;
  entropy: number | null;
  flesch_reading_ease: number | null;
}

export interface VolumeOptions {
  /** The file's name, if it is like GPO's CFR-2019-title21-vol4.xml. */
  readonly name?: string;
  /** The edition year and the title, for a file that does not state them. */
  readonly year?: number;
  readonly title?: number;
}

export interface SplitPart {
  part: string;
  /** The chapter or subtitle that it is printed under. */
  division: { label: string; name: string } | null;
  text: string;
  /** All of the text, in order. `section` and `subpart` are null for text that is outside any section or subpart. */
  passages: { subpart: string | null; section: string | null; text: string }[];
}

export interface SplitVolume {
  year: number;
  title: number;
  volume: number | null;
  format: string;
  /** The volume's parts. A part that spans volumes has only the text that this volume prints. */
  parts: SplitPart[];
}

export interface Category {
  code: string;
  name: string;
  level: number;
  parent: string | null;
  /** False if the category's classifier is too weak to pass the filter. */
  passesFilter: boolean;
}

export interface Model {
  readonly categories: readonly Category[];
  /** The probability that the text is relevant to each category, by code. */
  classify(text: string | Uint8Array): Record<string, number>;
}

/**
 * Splits a CFR volume into parts. The file can be XML, GPO's text or HTML, or OCR text, plain or gzipped. If it
 * cannot be split, the promise rejects with the cause.
 */
export async function splitVolume(
  file: Uint8Array,
  { name = '', year, title }: VolumeOptions = {},
): Promise<SplitVolume> {
  const identity = await identifyVolume(inChunks(file), name, year, title);
  const parts: SplitPart[] = [];
  for await (const finding of readVolume(inChunks(file), identity)) {
    if (finding.kind !== 'part') continue;
    const { part, division, text } = finding;
    const bytes = Buffer.from(text);
    let offset = 0;
    const passages = stretchesOf(text, finding.landmarks()).map(({ subpart = null, section, length }) => ({
      subpart,
      section,
      text: bytes.toString('utf8', offset, (offset += length)),
    }));
    parts.push({ part, division, text, passages });
  }
  return {
    year: identity.year,
    title: identity.title,
    volume: identity.volume,
    format: identity.format,
    parts,
  };
}

/** Counts words and restrictions. Bytes must be UTF-8. */
export function countText(text: string | Uint8Array, options: CountOptions = {}): TextCounts {
  const { terms, counter } = toolsFor(options);
  const counts = counter.count(text);
  return {
    words: counts.words,
    terms: Object.fromEntries(terms.map((term, at) => [term, counts.terms[at]!])),
    restrictions: restrictionsOf(counts),
  };
}

/** Computes the measures that later RegData releases added. */
export function measureText(text: string, options: CountOptions = {}): TextMeasures {
  const tools = toolsFor(options);
  return measureValues(
    tools.counter.count(text).words,
    (tools.measurer ??= new TextMeasurer(tools.terms)).measure(text),
  );
}

/** Loads a model, from the name of a built-in one or from the bytes of a file that `regdata train` wrote. */
export function loadModel(source: Uint8Array | 'builtin' | 'builtin-2022'): Model {
  const model = decodeAnyModel(typeof source === 'string' ? readBuiltin(source) : source);
  const classifier = classifierOf(model);
  const categories = model.summary.industries.map(({ code, name, level, parent, scores }) => ({
    code,
    name,
    level,
    parent,
    passesFilter: scores.passesFilter,
  }));
  return {
    categories,
    classify(text) {
      const probabilities = classifier.classify(text);
      return Object.fromEntries(categories.map(({ code }, at) => [code, probabilities[at]!]));
    },
  };
}

function readBuiltin(name: string): Uint8Array {
  if (isBuiltinName(name)) return readFileSync(builtinModelPath(name));
  throw new InputError(
    `There is no built-in model ${JSON.stringify(name)}. The built-in models are: ${BUILTIN_NAMES.join(', ')}. For a model file, pass its bytes.`,
  );
}

interface Tools {
  readonly key: string;
  readonly terms: readonly string[];
  readonly counter: TermCounter;
  measurer?: TextMeasurer;
}

/**
 * A cache of the last counter. Callers mostly count many texts with the same terms, and building a counter takes
 * longer than counting a short text.
 */
let latestTools: Tools | undefined;

function toolsFor({ terms: given = RESTRICTION_TERMS }: CountOptions): Tools {
  const key = JSON.stringify(given);
  if (latestTools?.key !== key) {
    const terms = checkedTerms(given);
    latestTools = { key, terms, counter: new TermCounter(terms) };
  }
  return latestTools;
}

/** Cuts a file into chunks, because the readers limit how much they buffer between chunks. */
function* inChunks(file: Uint8Array): Generator<Uint8Array> {
  const size = 1 << 18;
  for (let start = 0; start < file.length; start += size) yield file.subarray(start, start + size);
}
