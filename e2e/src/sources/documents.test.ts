import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { scratchFolders } from '@regdata/testing';
import { installOcr } from '@regdata/tools/servers';
import { parse } from 'csv-parse/sync';
import PDFDocument from 'pdfkit';
import { beforeAll, expect, it } from 'vitest';
import { expectSuccess, nodeArguments, regdata, run, zipOf } from '../regdata.js';

const scratch = scratchFolders();
const TEXT = 'Each café shall register, and may not sell if closed.';
const COUNTS = { words: '10', shall: '1', 'may not': '1', restrictions: '2', conditionals: '1' };

beforeAll(installOcr);

function pdfOf(text) {
  const document = new PDFDocument();
  document.text(text).end();
  return buffer(document);
}

function folderOf(files) {
  const folder = scratch();
  mkdirSync(join(folder, 'in'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, 'in', name), content);
  return folder;
}

it('counts the same text alike in every format', async () => {
  const page = `<!doctype html><title>A shall</title><style>p { must: 1 }</style><script>if (a < b) {}</script>
    <p>Each caf&eacute; <b>sh</b>all register,<br>and may</p><!-- required --><ul><li>not sell if closed.</ul>`;
  const files = {
    'plain.txt': TEXT,
    'windows.txt': Buffer.from(TEXT, 'latin1'),
    'wide.txt': Buffer.from(`\ufeff${TEXT}`, 'utf16le'),
    'packed.txt.gz': gzipSync(TEXT),
    'page.html': page.replace('<ul><li>', '<p>'),
    'page-with-no-ending': page.replace('<ul><li>', '<p>'),
    'data.xml': `<?xml version="1.0"?><a note="must"><b>Each café shall</b><c>${TEXT.slice(16)}</c></a>`,
    'print.pdf': await pdfOf(TEXT),
    'archive.zip': await zipOf([['inner/memo.txt', TEXT]]),
  };
  const ended = await regdata(['analyze', 'in'], folderOf(files));
  expectSuccess(ended);
  expect(parse(ended.stdout, { columns: true })).toMatchObject(Object.keys(files).map(() => COUNTS));
});

it('names each file that it cannot read, and goes on only when told to', async () => {
  const folder = folderOf({
    'a.txt': TEXT,
    'b.xml': '<a>cut',
    'c.pdf': await pdfOf(''),
    'd.png': Buffer.from('89504e470d0a1a0a', 'hex'),
    'e.txt': '',
  });
  expect(await regdata(['analyze', 'in'], folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^file,.*\nin.a\.txt,.*\n$/),
    stderr: expect.stringMatching(/^in.b\.xml: cut short.*\nThe output ends before this file/),
  });
  expect(await regdata(['analyze', 'in', '--keep-going'], folder)).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/\nin.a\.txt,.*\nin.e\.txt,0,0,0,0,0,0,0,0\n$/),
    stderr: expect.stringMatching(
      /b\.xml: cut short.*\n.*c\.pdf: the PDF holds no text.*\n.*d\.png: .*it is an image\n$/,
    ),
  });
});

it('keeps the order of many documents on any number of threads, and ends quietly when its reader does', async () => {
  const folder = folderOf(
    Object.fromEntries(Array.from({ length: 3000 }, (_none, at) => [`=${at}.txt`, 'must '.repeat(at)])),
  );
  const [one, three] = [
    await regdata(['analyze', 'in', '--levels', 'name', '--threads', '1'], folder),
    await regdata(['analyze', 'in', '--levels', 'name', '--threads', '3'], folder),
  ];
  expect(three).toEqual(one);
  expect(parse(one.stdout, { columns: true }).filter(({ name, must }) => name === `'=${must}`)).toHaveLength(
    3000,
  );
  expect(
    await run(
      'sh',
      ['-c', '"$@" | head -n 1', 'sh', process.execPath, ...nodeArguments(['analyze', 'in'])],
      folder,
    ),
  ).toMatchObject({ stderr: '' });
});

it('refuses to take the only path for a term', async () => {
  expect(await regdata(['analyze', '--terms', 'shall', 'in'], folderOf({ 'a.txt': TEXT }))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('--terms would take in as a term'),
  });
});

it.each(['Path,year,note\na.txt,2020,', 'year,note,place\n2020,,a.txt'])(
  'finds the path in the index %j',
  async (index) => {
    const ended = await regdata(
      ['analyze', '--index', 'in/index.csv'],
      folderOf({ 'a.txt': TEXT, 'index.csv': index }),
    );
    expect(ended.stdout).toMatch(/^year,note,words,.*\n2020,,10,/);
  },
);
