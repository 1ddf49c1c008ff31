import { mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  PROJECT_ROOT,
  describeWithSharedData,
  readShared,
  scratchFolders,
  sharedPath,
} from '@regdata/testing';
import { installDataTools } from '@regdata/tools/servers';
import { parse } from 'csv-parse/sync';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { allRows } from '../contracts/series.js';
import { checksums, expectSuccess, readCsv, regdata, run } from '../regdata.js';
import { GovernmentHosts } from '../sources/government-hosts.js';
import { writeEventfulYears } from './eventful.js';
import { writeMemos } from './memos.js';
import { serve } from './served.js';

const scratch = scratchFolders();
const descriptorOf = (...path) => JSON.parse(readFileSync(join(...path, 'datapackage.json'), 'utf8')).regdata;
const sum = (rows, column) => rows.reduce((total, row) => total + Number(row[column]), 0);

describe('the recipes of the manual', () => {
  const folder = scratch();
  const header = (...path) => readFileSync(join(folder, ...path), 'utf8').split('\n', 1)[0];
  const printed = [];

  beforeAll(async () => {
    symlinkSync(writeEventfulYears(scratch())[1], join(folder, 'cfr'));
    writeMemos(folder);
    mkdirSync(join(folder, 'bin'));
    writeFileSync(join(folder, 'bin', 'regdata'), `#!/bin/sh\nexec "$NODE" "$REGDATA" "$@"\n`, {
      mode: 0o755,
    });
    const env = {
      PATH: `${join(folder, 'bin')}:${process.env.PATH}`,
      NODE: process.execPath,
      REGDATA: join(PROJECT_ROOT, 'dist', 'regdata.js'),
    };
    for (const [, script] of readFileSync(join(PROJECT_ROOT, 'docs', 'recipes.md'), 'utf8').matchAll(
      /```sh\n([^]*?)```/g,
    )) {
      const ended = await run('sh', ['-ec', script], folder, env);
      expectSuccess(ended);
      printed.push(ended.stdout);
    }
  });

  it('count other terms', () => {
    expect(header('out', 'metadata.csv')).toMatch(/,words,should,is expected to,restrictions$/);
    expect(descriptorOf(folder, 'out').settings.terms).toEqual(['should', 'is expected to']);
  });

  it('count by section', () => {
    const rows = readCsv(folder, 'sections', 'metadata.csv').filter(
      ({ year, part }) => year === '1981' && part === '10',
    );
    expect(rows.map(({ section, restrictions }) => `${section} ${restrictions}`)).toEqual([
      ' 0',
      '10.1 1',
      '10.2 1',
      '10.3 1',
      '10.4 1',
    ]);
    expect(descriptorOf(folder, 'sections').settings.unit).toBe('section');
  });

  it('train on labelled documents', () => {
    // Part 11 has no phrase of any memo, and half the memos are about food.
    const relevant = readCsv(folder, 'by-topic', 'category_level1_relevance.csv').filter(
      ({ year, part, relevance }) => year === '1981' && part !== '11' && relevance > 0.5,
    );
    expect(relevant.map(({ part, category_code }) => `${part} ${category_code}`)).toEqual([
      '10 food',
      '120 food',
      '30 transport',
    ]);
  });

  it('classify into a tree', () => {
    const codes = (level) =>
      new Set(
        readCsv(folder, 'by-tree', `category_level${level}_extract.csv`).map((row) => row.category_code),
      );
    expect([codes(1), codes(2)]).toEqual([new Set(['E']), new Set(['F', 'T'])]);
    expect(descriptorOf(folder, 'by-tree')).toMatchObject({
      naics: null,
      categories: [{ code: 'E' }, { code: 'F', parent: 'E' }, { code: 'T' }],
      inputs: {
        trainers: { length: 39 },
        labels: { name: 'labels.csv' },
        categories: { name: 'topics.csv' },
      },
    });
  });

  it('analyse a corpus by file, folder, pattern, index and standard input', () => {
    const ovens = { words: '69', restrictions: '6' };
    expect(readCsv(folder, 'counts.csv')[1]).toMatchObject({ file: 'memos/2020/ovens.txt', ...ovens });
    expect(readCsv(folder, 'by-folder.csv')[1]).toMatchObject({
      year: '2020',
      memo: 'ovens',
      ...ovens,
      sentences: '6',
    });
    const { year, initial, relevance_food, relevance_transport } = readCsv(folder, 'by-pattern.csv')[1];
    expect([year, initial, relevance_food > 0.5, relevance_transport > 0.5]).toEqual([
      '2020',
      'o',
      true,
      false,
    ]);
    expect(readCsv(folder, 'by-index.csv')).toMatchObject([{ topic: 'bread', ...ovens }]);
    expect(printed[4]).toBe(
      'file,words,shall,must,may not,required,prohibited,restrictions,conditionals\n-,7,0,1,0,0,0,1,1\n',
    );
  });

  it('take their settings from a file', () => {
    expect(descriptorOf(folder, 'custom').settings).toEqual({
      unit: 'subpart',
      terms: ['shall', 'must not'],
      smoothing: false,
      measures: true,
    });
    expect(header('custom', 'measures.csv')).toMatch(
      /^year,title,part,subpart,words,restrictions,conditionals,/,
    );
  });

  it.each(['custom', 'by-tree'])('write in %s what the Frictionless validator accepts', async (out) => {
    expectSuccess(
      await run(
        join(await installDataTools(), 'frictionless'),
        ['validate', 'datapackage.json'],
        join(folder, out),
      ),
    );
  });
});

describe('a store that was built with a model', () => {
  const folder = scratch();
  let options;
  const build = async (...args) => expectSuccess(await regdata(['build', ...args], folder));
  beforeAll(() => build(...(options = writeEventfulYears(folder)), '--out', 'first'));

  it.each(['title', 'chapter', 'subpart', 'section'])(
    'gives by %s the sums that it gives by part, smoothed and raw',
    async (unit) => {
      const other = scratch();
      expectSuccess(
        await regdata(['build', ...options, '--unit', unit, '--measures', '--out', 'out'], other),
      );
      const servers = await Promise.all([serve(folder), serve(other)]);
      onTestFinished(() => Promise.all(servers.map(({ daemon }) => daemon.stop())));
      for (const smoothed of [true, false]) {
        const sums = servers.map(async ({ url }) =>
          (await allRows(url, `/v1/series/total?smoothed=${smoothed}`)).map(({ words, restrictions }) => [
            words,
            restrictions,
          ]),
        );
        expect(await sums[1]).toEqual(await sums[0]);
      }
      const rowsOf = (path) => allRows(servers[1].url, `/v1/${path}`);
      expect(new Set((await rowsOf('changes?from=1983&to=1984')).map(({ status }) => status))).toEqual(
        new Set(['not_supplied']),
      );
      const [{ title, part }] = await rowsOf('changes?from=1981&to=1982&title=7');
      expect(
        await rowsOf(`parts/${title}/${encodeURIComponent(part)}/changes?from=1981&to=1982`),
      ).toContainEqual(expect.objectContaining({ status: 'added' }));
      const [first] = await rowsOf('measures/total');
      const measured = readCsv(other, 'out', 'measures.csv').filter(({ year }) => year === '1981');
      expect(first).toMatchObject({
        sentences: sum(measured, 'sentences'),
        list_aware_restrictions: sum(measured, 'list_aware_restrictions'),
      });
    },
  );

  it('is counted with other terms with no source and no model file left to read', async () => {
    const fresh = scratch();
    const terms = ['--terms', 'Oven Door', 'agency'];
    expectSuccess(await regdata(['build', ...options, ...terms, '--out', 'out'], fresh));
    const blobs = join(folder, '.regdata', 'blobs');
    for (const path of Object.keys(checksums(blobs)).filter((name) => /^(sources|models.model)/.test(name)))
      rmSync(join(blobs, path));
    await build(...terms, '--out', 'second');
    expect(checksums(join(folder, 'second'))).toEqual(checksums(join(fresh, 'out')));
    expect(readCsv(folder, 'second', 'metadata.csv')[0]).toMatchObject({
      'oven door': '1',
      'term: agency': '0',
      restrictions: '1',
    });
  });
});

describe('a setting that cannot be used', () => {
  const folder = scratch();
  beforeAll(() => writeMemos(folder));
  const withLabels = ['train', '--trainers', 'memos', '--labels', 'given.csv', '--out', 'model'];
  const withConfig = ['build', '--config', 'given.csv', '--cfr', 'memos', '--out', 'out'];

  it.each([
    [withConfig, 'unti: section', 'given.csv: "unti" is not an option'],
    [withConfig, 'unit: page', 'given.csv: unit: Allowed choices are title'],
    [withConfig, '{"measures": "yes"}', 'given.csv: measures: It must be true or false'],
    [withConfig, 'terms: [shall', 'given.csv: not YAML or JSON'],
    [withConfig, 'terms: [shall, SHALL]', 'terms: the term "shall" is listed twice'],
    [withLabels, 'file,label\nnone.txt,food', 'given.csv: line 2: no document in memos is named "none.txt"'],
    [withLabels, 'file,label\novens,food', 'given.csv: it has no row for 2020/harbours.txt,'],
    [
      [...withLabels.with(4, 'labels.csv'), '--categories', 'given.csv'],
      'name\nfood',
      'labels.csv: the label "transport" is not a code or name',
    ],
  ])('stops %j, given %j', async (args, content, cause) => {
    writeFileSync(join(folder, 'given.csv'), content);
    expect(await regdata(args, folder)).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
  });
});

describeWithSharedData('real files', () => {
  it("give QuantGov's figures for a volume as one plain document", async () => {
    const { stdout } = await regdata(['analyze', sharedPath('cfr/gpo-text'), '--measures'], scratch());
    const [row] = parse(stdout, { columns: true });
    expect(row).toMatchObject({
      words: '349153',
      shall: '1946',
      must: '744',
      'may not': '122',
      conditionals: '2132',
    });
    const validation = readFileSync(join(PROJECT_ROOT, 'docs', 'validation.md'), 'utf8');
    expect(validation).toMatch(
      new RegExp(`10\\.7127 +\\| ${row.entropy}[^]*18\\.68 +\\| ${Number(row.sentence_length).toFixed(2)}`),
    );
  });

  it('give another NAICS by its year', async () => {
    const folder = scratch();
    const hosts = await new GovernmentHosts().start();
    onTestFinished(() => hosts.stop());
    hosts.files.set(
      '/naics/2022NAICS/2-6%20digit_2022_Codes.xlsx',
      readShared('reference/2-6 digit_2022_Codes.xlsx'),
    );
    expectSuccess(
      await regdata(
        [
          'build',
          ...writeEventfulYears(folder, [1981]),
          '--naics',
          '2022',
          '--census-url',
          hosts.url,
          '--out',
          'out',
        ],
        folder,
      ),
    );
    expect(descriptorOf(folder, 'out').naics).toEqual({ vintage: '2022' });
  });
});
