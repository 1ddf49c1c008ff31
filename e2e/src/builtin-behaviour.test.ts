import { readFileSync, statSync } from 'node:fs';
import { builtinModelPath } from '@regdata/builtin-models';
import { readVolume } from '@regdata/cfr';
import { BUILTIN_NAMES } from '@regdata/domain';
import { classifierOf, decodeAnyModel, explainerOf, rankIndustries } from '@regdata/learning';
import { describeWithSharedData, readShared, seeded } from '@regdata/testing';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';

const NUCLEAR =
  'Licences\nEach licensee of a nuclear power reactor shall maintain an emergency core cooling system.';

async function partOf(volume, number, folder = 'cfr/annual-xml/2019') {
  const title = Number(/title(\d+)/.exec(volume)[1]);
  const [file, format] = volume.endsWith('.txt')
    ? [volume, 'gpo-text']
    : [`CFR-2019-${volume}.xml`, 'annual-xml'];
  for await (const found of readVolume([readShared(`${folder}/${file}.gz`)], { format, title }))
    if (found.kind === 'part' && found.part === number) return found.text;
  throw new Error(`${volume} has no part ${number}`);
}

it('takes at most 20 MB for both models', () => {
  expect(BUILTIN_NAMES.reduce((sum, name) => sum + statSync(builtinModelPath(name)).size, 0)).toBeLessThan(
    20e6,
  );
});

describe.each([
  ['builtin', 2328],
  ['builtin-2022', 2125],
])('%s', (name, size) => {
  const model = decodeAnyModel(readFileSync(builtinModelPath(name)));
  const { industries } = model.summary;
  const classifier = classifierOf(model);
  const ranked = (text, level = 3) => rankIndustries(industries, classifier.classify(text), level);
  const named = (text) => ranked(text).flatMap(({ code, probability }) => (probability > 0.5 ? code : []));
  const highest = (text) => Math.max(...classifier.classify(text));

  it('scores every industry with a probability, and no child above its parent', () => {
    expect(industries).toHaveLength(size);
    const parents = industries.map(({ parent }) => industries.findIndex(({ code }) => code === parent));
    const sentence = fc
      .array(fc.constantFrom(...model.terms.slice(0, 30_000)), { maxLength: 6 })
      .map((terms) => terms.join(' and the '));
    const subpart = sentence.map((words) => `\nSubpart A—${words}\n${`The ${words} shall. `.repeat(60)}`);
    fc.assert(
      fc.property(fc.array(fc.oneof(sentence, subpart, fc.string({ unit: 'grapheme' }))), (pieces) => {
        const scores = classifier.classify(pieces.join(' '));
        expect(scores.every((score, at) => score >= 0 && score <= (scores[parents[at]] ?? 1))).toBe(true);
      }),
      seeded(100),
    );
  });

  it('fails the filter for every industry that has no held-out evidence', () => {
    const unproven = industries.filter(({ positives }) => positives < 5);
    expect(unproven.map(({ code }) => code)).toContain('92');
    expect(unproven.filter(({ scores }) => scores.passesFilter)).toEqual([]);
  });

  it.each([
    ['nothing', ''],
    ['white space', ' \n\n'],
    [
      'a table',
      `Coal mine output\n${Array.from({ length: 50 }, (_none, at) => `${1970 + at} 12,${at} 0.${at}`).join('\n')}`,
    ],
    [
      'Spanish',
      'Los bancos y hospitales deben presentar un informe anual sobre el capital, el gas natural y la radio.',
    ],
    [
      'French',
      'Les restaurants doivent respecter les lois sur le transport. Or, les importations de pesticides sont interdites.',
    ],
    [
      'German',
      'Die Bank muss in jedem Jahr einen Bericht an das Amt senden, was also die Pipeline für Gas betrifft.',
    ],
    ['Polish', 'To jest bank i hotel, by to radio było w porcie. Transport to ważna sprawa dla firmy.'],
    ['Chinese', '银行必须每年提交报告。 bank'],
    [
      "a railroad agency's FOIA rule",
      'Freedom of information\nA requester may ask the Railroad Administration for records. Fees shall be charged for search and duplication.',
    ],
  ])('scores %s near zero', (_kind, text) => expect(highest(text)).toBeLessThan(0.05));

  it('finds an industry whose parts it never saw, down to six digits', () => {
    expect(named(NUCLEAR)).toEqual(['221']);
    expect(ranked(NUCLEAR, 6)[0].code).toBe('221113');
  });

  describeWithSharedData('on real parts', () => {
    it('does not score a text higher for being longer', async () => {
      for (const text of [await partOf('title21-vol2', '131'), await partOf('title7-vol1', '3')]) {
        const [once, often] = [text, new Array(10).fill(text).join('\n')].map((each) =>
          classifier.classify(each),
        );
        expect(Math.max(...often.map((score, at) => score - once[at]))).toBeLessThan(0.02);
      }
    });

    it("scores a part alike in GPO's text of 2016 and in XML of 2019", async () => {
      const texts = [partOf('CFR-2016-title21-vol1.txt', '73', 'cfr/gpo-text'), partOf('title21-vol1', '73')];
      const [printed, marked] = (await Promise.all(texts)).map((text) => classifier.classify(text));
      expect(Math.max(...printed)).toBeGreaterThan(0.9);
      expect(Math.max(...printed.map((score, at) => Math.abs(score - marked[at])))).toBeLessThan(0.15);
    });

    it('finds each industry of several parts in one text', async () => {
      const parts = [
        partOf('title21-vol2', '131'),
        partOf('title30-vol1', '70'),
        partOf('title14-vol2', '63'),
      ];
      expect(named((await Promise.all(parts)).join('\n'))).toEqual(
        expect.arrayContaining(['311', '212', '481']),
      );
    });

    it('finds the many industries of 40 CFR 63, and explains one by its subpart', async () => {
      const text = await partOf('title40-vol13', '63');
      expect(named(text)).toEqual(expect.arrayContaining(['325', '327', '331', '562']));
      const place = industries.findIndex(({ code }) => code === '327310');
      const { probability, subpart, raised } = explainerOf(model).explain(text, place, {
        bigrams: 5,
        passages: 1,
      });
      expect(probability).toBe(classifier.classify(text)[place]);
      expect(subpart.heading).toMatch(/^Subpart LLL—.*Portland Cement/);
      expect(text.startsWith(subpart.heading, subpart.at)).toBe(true);
      expect(raised.map(({ passages }) => passages[0].match).join()).toMatch(/cement|clinker/i);
    });
  });
});
