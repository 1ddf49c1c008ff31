import { chunkSizes, collect, inChunks, seeded } from '@regdata/testing';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SpaceRestorer } from './lost-spaces.js';
import { parseXml } from './xml-stream.js';

function textOf(xml) {
  const blocks = [];
  return collect(
    parseXml(inChunks(xml), { open() {}, close() {}, block: (text) => blocks.push(text) }, blocks),
  );
}

const GLUED =
  '<P>Each report<PRTPAGE P="2"/>must go in the<E T="04">Federal Register</E>of May. H<E T="52">2</E>O and CO<E T="52">2</E>are (<E T="03">a</E>).</P>';
const PARTED = 'Each report must go in the Federal Register of May. H2O and CO2 are (a).';

it.each(['RULE', 'CFRDOC', 'ECFR'])(
  'puts back the spaces that a %s has lost, in any encoding',
  async (root) => {
    const xml = `<${root}>${GLUED}</${root}>`;
    expect(await textOf(xml)).toEqual([PARTED]);
    expect(await textOf(Buffer.from(`\ufeff${xml}`, 'utf16le'))).toEqual([PARTED]);
  },
);

it.each(['RULE', 'CFRDOC'])('leaves a word whole in a %s that has its spaces', async (root) => {
  const xml = `<${root}><P>See the <E T="04">Federal Register</E> and 16 U.S.C. 825<E T="03">l</E>.</P></${root}>`;
  expect(await textOf(xml)).toEqual(['See the Federal Register and 16 U.S.C. 825l.']);
});

it('gives the same wherever the text is cut', () => {
  const restored = (pieces) => {
    const spaces = new SpaceRestorer();
    return pieces.map((piece) => spaces.write(piece)).join('') + spaces.end();
  };
  fc.assert(
    fc.property(chunkSizes(30), (sizes) => {
      expect(restored([...inChunks(GLUED, sizes)].map(String))).toBe(restored([GLUED]));
    }),
    seeded(100),
  );
});
