import { readdirSync } from 'node:fs';
import { readVolume } from '@regdata/cfr';
import { collect, describeWithSharedData, readShared, sharedPath } from '@regdata/testing';
import { TermCounter } from '@regdata/text';
import { expect, it } from 'vitest';
import { asPrintedText, paragraphsOf } from './typeset.js';

const FOLDER = 'cfr/annual-xml/2019';
const counter = new TermCounter([]);

async function wordsByPart(file, format, title) {
  const words = new Map();
  for (const { kind, part, text } of await collect(readVolume([file], { format, title })))
    if (kind === 'part') words.set(part, (words.get(part) ?? 0) + counter.count(text).words);
  return words;
}

// With no OCR, so that the rules for finding parts meet every kind of volume: continued, signless, or all appendix.
describeWithSharedData('the volumes of 2019 as the lines of printed pages', () => {
  it('give the parts that their XML gives, nearly all within 2% of its words', async () => {
    const errors = [];
    for (const name of readdirSync(sharedPath(FOLDER))) {
      const [xml, title] = [readShared(`${FOLDER}/${name}`), Number(/title(\d+)/.exec(name)[1])];
      const expected = await wordsByPart(xml, 'annual-xml', title);
      const found = await wordsByPart(asPrintedText(paragraphsOf(xml.toString()), title), 'ocr-text', title);
      expect([...found.keys()].sort(), name).toEqual([...expected.keys()].sort());
      errors.push(...[...expected].map(([part, words]) => Math.abs(found.get(part) / words - 1)));
    }
    const close = errors.filter((error) => error <= 0.02).length;
    console.log(`${close} of ${errors.length} parts are within 2%`);
    expect(close / errors.length).toBeGreaterThan(0.99);
  });
});
