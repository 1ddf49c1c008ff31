import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolders } from '@regdata/testing';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { regdata, zipOf } from './regdata.js';

const scratch = scratchFolders();

async function analyze(files, ...args) {
  const folder = scratch();
  mkdirSync(join(folder, 'memos'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const ended = await regdata(['analyze', ...args], folder);
  return { ...ended, rows: parse(ended.stdout, { columns: true }) };
}

const RECORDS = [
  { id: 'a', required: 'no', text: 'It shall file.' },
  { id: 'b', required: 'no', text: 'Firms must pay, and\nmay not delay.' },
];

it.each([
  [
    'a.csv',
    `id,required,text\n${RECORDS.map(({ id, required, text }) => `${id},${required},"${text}"\n`).join('')}`,
  ],
  ['a.jsonl', RECORDS.map((record) => `${JSON.stringify(record)}\n`).join('')],
  ['a.json', JSON.stringify(RECORDS, null, 2)],
])('counts one field of each record of %s, and otherwise warns', async (name, content) => {
  const named = await analyze({ [name]: content }, name, '--text-column', 'text', '--id-column', 'id');
  expect(named).toMatchObject({
    stderr: '',
    rows: [
      { id: 'a', words: '3', restrictions: '1' },
      { id: 'b', words: '7', restrictions: '2' },
    ],
  });
  expect((await analyze({ [name]: content }, name)).stderr).toContain('Pass --text-column');
  expect(await analyze({ [name]: content }, name, '--text-column', 'body')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has no field "body"; it has "id"'),
  });
});

it('reads a Word document with its changes accepted and its footnotes', async () => {
  const story = (body) => `<w:document xmlns:w="urn:w"><w:body>${body}</w:body></w:document>`;
  const docx = await zipOf([
    ['[Content_Types].xml', '<Types/>'],
    [
      'word/document.xml',
      story(
        '<w:p><w:r><w:t>It sh</w:t></w:r><w:r><w:t>all</w:t><w:tab/><w:t>file</w:t></w:r><w:del><w:r><w:delText> must</w:delText></w:r></w:del></w:p><w:p><w:r><w:t>Now</w:t></w:r></w:p>',
      ),
    ],
    ['word/footnotes.xml', story('<w:p><w:r><w:t>As required.</w:t></w:r></w:p>')],
    ['word/header1.xml', story('<w:p><w:r><w:t>Copying prohibited</w:t></w:r></w:p>')],
  ]);
  expect((await analyze({ 'a.docx': docx }, 'a.docx')).rows).toMatchObject([
    { words: '6', shall: '1', required: '1', restrictions: '2' },
  ]);
});

it('warns of a term that is a list or a pattern, and matches both apostrophes', async () => {
  const { stderr, rows } = await analyze(
    { 'a.txt': "The owner’s duty. The owner's duty of $1,000." },
    'a.txt',
    '--terms',
    'shall, must',
    'requir*',
    "owner's duty",
    '$1,000',
  );
  expect(stderr.trim().split('\n')).toEqual([
    expect.stringMatching(/"shall, must" is one phrase/),
    expect.stringMatching(/"requir\*" .* not patterns/),
  ]);
  expect(rows).toMatchObject([{ "owner's duty": '2', '$1,000': '1' }]);
});

it.each(['path', 'memo'])(
  'passes over the title rows of an index whose last column is %s',
  async (heading) => {
    const files = {
      'index.csv': `Memo index,\n,\ntopic,${heading}\nbread,memos/a.txt\n`,
      'memos/a.txt': 'It must.',
    };
    expect((await analyze(files, '--index', 'index.csv')).rows).toMatchObject([
      { topic: 'bread', restrictions: '1' },
    ]);
  },
);
