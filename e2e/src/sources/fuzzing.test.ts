import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { identifyVolume, parseOmbList, readVolume } from '@regdata/cfr';
import { outcomeOf } from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import { readTable } from '@regdata/formats';
import { decodeModel } from '@regdata/learning';
import { parseNaicsList } from '@regdata/taxonomy';
import {
  collect,
  describeWithSharedData,
  inChunks,
  mutate,
  PROJECT_ROOT,
  readShared,
  seededRandom,
  sharedPath,
} from '@regdata/testing';
import { readWorkbook } from '@regdata/workbook';
import { beforeAll, expect, it } from 'vitest';
import { asPrintedText, paragraphsOf } from './typeset.js';

/** Set them for a longer search, or another. A hang shows as a test that runs out of time. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 100);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

async function asVolume(chunks) {
  return collect(readVolume(chunks(), await identifyVolume(chunks(), 'CFR-2019-title21-vol1')));
}
const asRules = (chunks) => collect(readRules(chunks()));
const asModel = async (chunks) => decodeModel(Buffer.concat([...chunks()]));
const asNaics = async (chunks) => parseNaicsList(await readTable(chunks(), readWorkbook));
const asOmb = async (chunks) => parseOmbList(await readTable(chunks(), readWorkbook));

/** The volume's front, a few parts and its finding aids, so that a round is quick. */
function shortGpoText() {
  const text = readShared('cfr/gpo-text/CFR-2016-title21-vol1.txt.gz').toString();
  const from = (words) => text.lastIndexOf(words);
  return Buffer.from(
    text.slice(0, 30_000) +
      text.slice(from('PART 2_GENERAL'), from('PART 7_ENFORCEMENT')) +
      text.slice(text.search(/^ *FINDING AIDS *$/m)),
  );
}

function printedText() {
  const paragraphs = paragraphsOf(
    readShared('cfr/annual-xml/2019/CFR-2019-title1-vol1.xml.gz').toString(),
    /^PART 301/,
  );
  return asPrintedText(paragraphs, 1);
}

const releasedModel = () =>
  gunzipSync(
    execFileSync('tar', [
      '-xzOf',
      join(PROJECT_ROOT, 'e2e', 'fixtures', 'format-1.tar.gz'),
      '--wildcards',
      '*logit.model',
    ]),
  );
const firstIn = (folder) => readShared(`${folder}/${readdirSync(sharedPath(folder))[0]}`);
const FILES = {
  'annual XML': [asVolume, () => readShared('cfr/annual-xml/2019/CFR-2019-title26-vol21.xml.gz')],
  'part XML': [asVolume, () => readShared('cfr/part-xml/CFR-1997-title11-vol1-part100.xml.gz')],
  'the eCFR': [asVolume, () => readShared('cfr/ecfr-xml/api-2024/title-3.xml.gz')],
  'gzipped XML': [asVolume, () => gzipSync(readShared('cfr/ecfr-xml/api-2024/title-3.xml.gz'))],
  'GPO text': [asVolume, shortGpoText],
  'GPO HTML': [asVolume, () => Buffer.from(`<html><body><pre>${shortGpoText()}</pre></body></html>`)],
  'a saved web archive': [
    asVolume,
    () =>
      Buffer.from(
        `MIME-Version: 1.0\nContent-Type: multipart/related; boundary=B\n\n--B\nContent-Type: text/html\n\n<html><pre>${shortGpoText()
          .subarray(0, 60_000)
          .toString()
          .replace(/Finding Aids:|Table of CFR Titles/g, '')}</pre></html>\n--B--\n`,
      ),
  ],
  'a model': [asModel, releasedModel],
  'OCR text': [asVolume, printedText],
  'a rule in XML': [asRules, () => firstIn('federal-register/xml')],
  'a rule in text': [asRules, () => firstIn('federal-register/text')],
  'a NAICS list': [asNaics, () => readShared('reference/naics07.txt')],
  'a NAICS workbook': [asNaics, () => readShared('reference/2-6 digit_2022_Codes.xlsx')],
  'an old NAICS workbook': [asNaics, () => readShared('reference/2-digit_2012_Codes.xls')],
  "OMB's list": [asOmb, () => readShared('reference/omb_bureau_codes.csv')],
};

describeWithSharedData('a reader given a damaged real file', () => {
  let others;
  beforeAll(() => void (others = Object.values(FILES).map(([, load]) => load())));

  it.each(Object.keys(FILES))('ends in a result or a named error, for %s', async (name) => {
    const [read, load] = FILES[name];
    const file = load();
    await read(() => inChunks(file));
    const causes = new Set();
    // Each round on a workbook starts a process.
    for (let round = 0; round < (name.includes('workbook') ? ROUNDS / 10 : ROUNDS); round++) {
      const bytes = mutate(file, seededRandom(SEED * 1e6 + round), others);
      const start = performance.now();
      const { cause } = await outcomeOf(() => read(() => inChunks(bytes, [1 << 16]))).catch((error) => {
        throw new Error(`Round ${round} of seed ${SEED} crashed`, { cause: error });
      });
      if (performance.now() - start > 2000)
        console.warn(
          `${name}: round ${round} of seed ${SEED} took ${Math.round(performance.now() - start)} ms`,
        );
      causes.add(cause);
    }
    // The damage is of more than one kind, and reaches the reader.
    expect(causes.size).toBeGreaterThan(1);
  });
});
