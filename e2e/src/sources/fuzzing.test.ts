import { readdirSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { identifyVolume, parseOmbList, readVolume } from '@regdata/cfr';
import { outcomeOf } from '@regdata/domain';
import { readRules } from '@regdata/federal-register';
import { readTable } from '@regdata/formats';
import { parseNaicsList } from '@regdata/taxonomy';
import {
  collect,
  describeWithSharedData,
  inChunks,
  readShared,
  seededRandom,
  sharedPath,
} from '@regdata/testing';
import { readWorkbook } from '@regdata/workbook';
import { expect, it } from 'vitest';
import { paragraphsOf } from './typeset.js';

/** Set them for a longer search, or another. A hang shows as a test that runs out of time. */
const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 100);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TOKENS = [
  '<',
  '>',
  '&',
  '"',
  '\0',
  '\f',
  '\r',
  '\n\n',
  ' ',
  '_',
  '-',
  '—',
  '§ 1.1  A',
  'Sec. ',
  'PART 7--',
  'PART l0—A',
  '[[Page ',
  '<PART>',
  '</SECTION>',
  '<pre>',
  '<a ',
  '<!--',
  '<![CDATA[',
  '&#x0;',
  '9',
  'A ',
  '\t',
  ',',
  '[',
  '(',
  '\nFINDING AIDS\n',
  '\nAuthority: ',
];

/** Cuts, splices and mutates a file. Long runs of one token are what makes a pattern slow. */
function mutate(file, others, random) {
  const below = (limit) => Math.floor(random() * limit);
  const pick = (items) => items[below(items.length)];
  const stretch = (bytes) => {
    const start = below(bytes.length);
    return bytes.subarray(start, start + below(2 ** below(17)));
  };
  let bytes = Buffer.from(file);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    // The start of a file decides how the rest is read, so it gets more than its share.
    const at = below(random() < 0.2 ? Math.min(bytes.length, 600) : bytes.length);
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    const edit = pick([
      () => [before],
      () => [after],
      () => [before, after.subarray(below(2 ** below(17)))],
      () => [before, stretch(bytes), after],
      () => [before, stretch(pick(others)), after],
      () => [
        before,
        Buffer.from(Array.from({ length: 1 + below(8) }, () => below(256))),
        after.subarray(below(8)),
      ],
      () => [before, Buffer.from(pick(TOKENS)), after],
      () => [before, Buffer.from(pick(TOKENS).repeat(2 ** below(17))), after],
    ]);
    bytes = Buffer.concat(edit());
  }
  return bytes;
}

async function asVolume(chunks) {
  return collect(readVolume(chunks(), await identifyVolume(chunks(), 'CFR-2019-title21-vol1')));
}
const asRules = (chunks) => collect(readRules(chunks()));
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
  const lines = paragraphs.flatMap(({ text }) => text.match(/\S.{0,40}(?= |$)|\S+/g));
  return Buffer.from(
    lines
      .map((line, at) => (at % 100 === 0 ? `\f§ 1.1 1 CFR Ch. I (1-1-85 Edition)\n${line}` : line))
      .join('\n'),
  );
}

const firstIn = (folder) => readShared(`${folder}/${readdirSync(sharedPath(folder))[0]}`);
const FILES = {
  'annual XML': [asVolume, () => readShared('cfr/annual-xml/2019/CFR-2019-title26-vol21.xml.gz')],
  'part XML': [asVolume, () => readShared('cfr/part-xml/CFR-1997-title11-vol1-part100.xml.gz')],
  'the eCFR': [asVolume, () => readShared('cfr/ecfr-xml/api-2024/title-3.xml.gz')],
  'gzipped XML': [asVolume, () => gzipSync(readShared('cfr/ecfr-xml/api-2024/title-3.xml.gz'))],
  'GPO text': [asVolume, shortGpoText],
  'GPO HTML': [asVolume, () => Buffer.from(`<html><body><pre>${shortGpoText()}</pre></body></html>`)],
  'OCR text': [asVolume, printedText],
  'a rule in XML': [asRules, () => firstIn('federal-register/xml')],
  'a rule in text': [asRules, () => firstIn('federal-register/text')],
  'a NAICS list': [asNaics, () => readShared('reference/naics07.txt')],
  'a NAICS workbook': [asNaics, () => readShared('reference/2-6 digit_2022_Codes.xlsx')],
  'an old NAICS workbook': [asNaics, () => readShared('reference/2-digit_2012_Codes.xls')],
  "OMB's list": [asOmb, () => readShared('reference/omb_bureau_codes.csv')],
};

describeWithSharedData('a reader given a damaged real file', () => {
  it.each(Object.keys(FILES))('ends in a result or a named error, for %s', async (name) => {
    const [read, load] = FILES[name];
    const [file, others] = [load(), Object.values(FILES).map(([, each]) => each())];
    await read(() => inChunks(file));
    const causes = new Set();
    // Each round on a workbook starts a process.
    for (let round = 0; round < (name.includes('workbook') ? ROUNDS / 10 : ROUNDS); round++) {
      const bytes = mutate(file, others, seededRandom(SEED * 1e6 + round));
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
