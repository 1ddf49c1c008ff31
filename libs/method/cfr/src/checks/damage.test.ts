import { InputError } from '@regdata/domain';
import { collect, describeWithSharedData, readShared, seededRandom } from '@regdata/testing';
import { TermCounter } from '@regdata/text';
import { expect, it } from 'vitest';
import { identifyVolume, readVolume } from '../index.js';

const counter = new TermCounter();

/** The counts of a volume's parts, and all that is said against it. */
async function read(content, name) {
  const bytes = [Buffer.from(content, 'latin1')];
  try {
    const identity = await identifyVolume(bytes, name);
    const findings = await collect(readVolume(bytes, identity));
    const parts = findings.filter(({ kind }) => kind === 'part');
    // Of a part that is printed twice the edition keeps one.
    const counts = new Set(
      parts.map((each) =>
        JSON.stringify([identity.title, each.part, counter.count(each.bytes ?? each.text)]),
      ),
    );
    const said = findings.flatMap(({ part, detail }) => (detail ? `${part} ${detail}` : []));
    return {
      counts: [...counts].sort().join(),
      said: [...said, ...(identity.titleDoubt ? [identity.titleDoubt] : [])],
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { counts: '', said: [error.message] };
  }
}

const spliced = (text, [start, end], inserted = '') => text.slice(0, start) + inserted + text.slice(end);
const spansOf = (text, pattern) =>
  [...text.matchAll(pattern)].map(({ 0: found, index }) => [index, index + found.length]);

/** Every element of the body, with the end of its parent. */
function elementsOf(xml) {
  const [elements, open] = [[], []];
  for (const { 0: tag, 1: slash, 2: name, index } of xml.matchAll(/<(\/?)(\w+)[^>]*>/g)) {
    if (tag.endsWith('/>')) continue;
    if (!slash) open.push({ name, start: index, parent: open.at(-1), children: [] });
    else {
      const element = Object.assign(open.pop(), { closing: index, end: index + tag.length });
      element.parent?.children.push(element);
      if (
        open.some((outer) => outer.name === 'CHAPTER') &&
        !open.some((outer) => /^(CONTENTS|TOC)$/.test(outer.name))
      )
        elements.push(element);
    }
  }
  return elements;
}

function damagesToXml(xml, pick) {
  const elements = elementsOf(xml);
  const named = (...names) =>
    names.map((name) => elements.filter((each) => each.name === name)).filter(({ length }) => length > 0);
  const one = (...names) => pick(pick(named(...names)));
  const headings = [
    named('PART')[0].flatMap(({ children }) => children.find(({ name }) => name === 'HD') ?? []),
    named('SECTNO')[0],
  ];
  return {
    'a heading lost'() {
      const { start, end } = pick(pick(headings));
      return spliced(xml, [start, end]);
    },
    'a closing tag moved'() {
      const { name, closing, end, parent, children } = one(
        'PART',
        'SUBPART',
        'SECTION',
        'CONTENTS',
        'EXTRACT',
        'APPENDIX',
      );
      const places = [
        children.slice(1).map(({ start }) => start),
        parent.children.flatMap((each) => (each.end > end ? each.end : [])),
      ];
      const to = pick(pick([...places, [closing]].filter(({ length }) => length > 0).slice(0, 2))) ?? closing;
      return to <= closing
        ? spliced(spliced(xml, [closing, end]), [to, to], `</${name}>`)
        : spliced(spliced(xml, [to, to], `</${name}>`), [closing, end]);
    },
    'a block repeated'() {
      const { start, end } = one('PART', 'SUBPART', 'SECTION', 'APPENDIX');
      return spliced(xml, [end, end], xml.slice(start, end));
    },
    'a wrong title': () =>
      xml.replace(
        pick([/(?<=<TITLENUM>\D*)\d+/, /(?<=Title )\d+(?=<\/TITLENUM>|\xe2)|(?<=<LRH>)\d+/g]),
        pick(['3', '40', '50']),
      ),
    'a body cut out'() {
      const { start, end } = one('PART', 'SUBPART', 'SECTION', 'APPENDIX');
      return spliced(xml, [start, end]);
    },
  };
}

function damagesToText(text, pick) {
  const body = text.slice(0, text.lastIndexOf('FINDING AIDS'));
  const between = (spans) => spans.slice(1).map(([next], at) => [spans[at][0], next]);
  const [parts, sections] = [/^ *PART \d+_[^]*?Contents/gm, /^Sec\. {2}\d+\.\d+ {2}.*/gm].map((pattern) =>
    spansOf(body, pattern),
  );
  const blocks = [
    between(parts),
    between(sections).filter(([start, end]) => !body.slice(start, end).includes('PART ')),
  ];
  return {
    'a heading lost': () => spliced(text, pick(pick([parts, sections]))),
    'a block repeated'() {
      const [start, end] = pick(pick(blocks));
      return spliced(text, [end, end], text.slice(start, end));
    },
    'a wrong title': () => text.replace('[Title 21', '[Title 12'),
    'a body cut out': () => spliced(text, pick(pick(blocks))),
  };
}

const VOLUMES = [
  ['annual-xml/2019/CFR-2019-title1-vol1.xml', damagesToXml, 30],
  ['annual-xml/2019/CFR-2019-title4-vol1.xml', damagesToXml, 30],
  ['annual-xml/2019/CFR-2019-title21-vol4.xml', damagesToXml, 20],
  ['annual-xml/2019/CFR-2019-title48-vol7.xml', damagesToXml, 20],
  ['annual-xml/2019/CFR-2019-title41-vol3.xml', damagesToXml, 10],
  ['gpo-text/CFR-2016-title21-vol1.txt', damagesToText, 6],
];

describeWithSharedData('real volumes that are damaged at random', () => {
  it('give the right counts or say what is wrong, in 99% of trials', async () => {
    const random = seededRandom(2);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const silent = [];
    let trials = 0;
    for (const [path, damagesTo, rounds] of VOLUMES) {
      const [content, name] = [readShared(`cfr/${path}.gz`).toString('latin1'), path.split('/').at(-1)];
      const sound = await read(content, name);
      for (const [kind, damage] of Object.entries(damagesTo(content, pick))) {
        for (let round = 0; round < rounds; round++, trials++) {
          const damaged = damage();
          const { counts, said } = await read(damaged, name);
          if (counts === sound.counts || said.some((each) => !sound.said.includes(each))) continue;
          let at = 0;
          while (damaged[at] === content[at]) at++;
          silent.push(`${name}, ${kind}, at ${content.slice(at - 60, at + 160).replace(/\s+/g, ' ')}`);
        }
      }
    }
    console.log(`${silent.length} of ${trials} damaged volumes were miscounted in silence.`, silent);
    expect(silent.length / trials).toBeLessThanOrEqual(0.01);
  }, 600_000);
});
