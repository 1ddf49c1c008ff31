import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { type PartText, identifyVolume, readVolume } from '@regdata/cfr';
import { DEFAULT_TRAINING_SETTINGS, NAICS_LEVELS } from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import {
  countMatrix,
  documentFrequencies,
  encodeModel,
  heightOf,
  learnVocabulary,
  vectorAt,
} from '@regdata/learning';
import { packagedNaics } from '@regdata/taxonomy';
import { modelSummary, randomFrom } from './generated-model.js';

export const WORK = join('.cache', 'bench');
export const SHARED = join('..', 'shared', 'data');
const TEXT_BYTES = 200e6;
const INDUSTRIES = 1000;
const WEIGHTS_PER_LOGIT = 300;

/** Returns a cached folder of benchmark data, calling `fill` to create its contents the first time. */
export async function prepared(
  name: string,
  fill: (folder: string) => Promise<void> | void,
): Promise<string> {
  const folder = join(WORK, name);
  if (!existsSync(`${folder}.done`)) {
    console.error(`Preparing ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    await fill(folder);
    writeFileSync(`${folder}.done`, '');
  }
  return folder;
}

export function megabytesIn(folder: string): number {
  return readdirSync(folder).reduce((sum, name) => sum + statSync(join(folder, name)).size, 0) / 1e6;
}

function* sharedFiles(folder: string): Generator<{ name: string; bytes: Buffer }> {
  for (const name of readdirSync(join(SHARED, folder)).sort())
    yield { name: name.replace(/\.gz$/, ''), bytes: gunzipSync(readFileSync(join(SHARED, folder, name))) };
}

export async function* realParts(year: number, set = 'cfr'): AsyncGenerator<PartText & { title: number }> {
  for (const { name, bytes } of sharedFiles(`${set}/annual-xml/${year}`)) {
    const volume = await identifyVolume([bytes], name);
    for await (const finding of readVolume([bytes], volume))
      if (finding.kind === 'part') yield { ...finding, title: volume.title };
  }
}

export async function* realRules(): AsyncGenerator<string> {
  for (const { bytes } of [...sharedFiles('federal-register/xml'), ...sharedFiles('federal-register/text')])
    for await (const { text } of readRules([bytes])) yield text;
}

/** 200 MB of real parts and rules, a file each. */
export function textFiles(): Promise<string> {
  return prepared('texts', async (folder) => {
    let [files, bytes] = [0, 0];
    for (const texts of [realParts(2019), realParts(2020), realParts(2015), realParts(2011), realRules()]) {
      for await (const each of texts) {
        if (bytes >= TEXT_BYTES) return;
        const text = Buffer.from(typeof each === 'string' ? each : each.text);
        writeFileSync(join(folder, `${String(files++).padStart(5, '0')}.txt`), text);
        bytes += text.length;
      }
    }
  });
}

/**
 * Copies the real 2019 volumes as the editions of several years. The year is appended to each paragraph, so that no
 * year's results can be served from another's cache.
 */
export function xmlVolumes(years: number): Promise<string> {
  return prepared(`xml-${years}`, (folder) => {
    for (const { name, bytes } of sharedFiles('cfr/annual-xml/2019')) {
      for (let year = 2001; year <= 2000 + years; year++)
        writeFileSync(
          join(folder, name.replace('2019', String(year))),
          bytes.toString().replaceAll('</P>', ` ${year}</P>`),
        );
    }
  });
}

/**
 * Generates a model with the real rules' vocabulary and seeded random weights for 1,000 real industries at five levels.
 * A model trained on those few rules would have only about a hundred distinct classifiers, and would be faster to run
 * than a realistic one.
 */
export async function modelFile(seed = 1): Promise<string> {
  const folder = await prepared(`model-${seed}`, async (made) => {
    const vocabulary = await learnVocabulary(realRules(), DEFAULT_TRAINING_SETTINGS);
    const counts = await countMatrix(realRules(), vocabulary);
    const rows = Array.from({ length: heightOf(counts) }, (_none, at) => vectorAt(counts, at));
    const taxonomy = await packagedNaics();
    const next = randomFrom(String(seed));
    const spread = taxonomy.industries.filter(({ level }, at) => level === NAICS_LEVELS[0] || at % 2 === 0);
    const industries = spread.filter(
      (_each, at) =>
        Math.floor(((at + 1) * INDUSTRIES) / spread.length) > Math.floor((at * INDUSTRIES) / spread.length),
    );
    const logits = industries.map(() => {
      // Drawn from the matrix, so that common bigrams have the most weights.
      const drawn = Array.from(
        { length: WEIGHTS_PER_LOGIT },
        () => counts.indexes[Math.floor(next() * counts.indexes.length)]!,
      );
      const features = [...new Set(drawn)].sort((a, b) => a - b);
      return { intercept: -3, features, weights: features.map(() => Math.fround(next() * 30 - 10)) };
    });
    const model = {
      summary: modelSummary(industries, rows.length),
      taxonomy,
      vocabulary,
      documentFrequencies: [...documentFrequencies(rows, vocabulary.length)],
      logits,
      forests: [],
      scorers: logits.map((_logit, logit) => ({ kind: 'logit' as const, logit })),
    };
    writeFileSync(join(made, 'model'), encodeModel(model));
  });
  return join(folder, 'model');
}
