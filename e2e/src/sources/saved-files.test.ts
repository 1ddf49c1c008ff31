import { once } from 'node:events';
import { mkdirSync, readdirSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseOmbList } from '@regdata/cfr';
import { readTable } from '@regdata/formats';
import { parseNaicsList } from '@regdata/taxonomy';
import { describeWithSharedData, readShared, scratchFolders } from '@regdata/testing';
import { readWorkbook } from '@regdata/workbook';
import { utils, write } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { expectSuccess, readCsv, regdata, zipOf } from '../regdata.js';

const scratch = scratchFolders();

function folderOf(files) {
  const folder = scratch();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, 'in', path)), { recursive: true });
    writeFileSync(join(folder, 'in', path), content);
  }
  return folder;
}
const build = (folder, ...args) => regdata(['build', '--cfr', 'in', '--out', 'out', ...args], folder);

describeWithSharedData('files as people save them', () => {
  const xml = () => readShared('cfr/annual-xml/2019/CFR-2019-title1-vol1.xml.gz').toString();
  const text = () => readShared('cfr/gpo-text/CFR-2016-title21-vol1.txt.gz').toString();
  const html = () =>
    `<html><head></head><body><pre>${text().replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre></body></html>`;
  const withReferences = (content, outside) =>
    content.replace(outside, (character) => `&#${character.codePointAt(0)};`);
  const quotedPrintable = (content) =>
    content
      .replaceAll('=', '=3D')
      .replace(/[^\n]{70}(?<!=.?)(?=[^\n])/g, '$&=\n')
      .replaceAll('\n', '\r\n');

  /** Saves each form as another year's volume, so that one build reads them all. */
  async function expectAllAlike(title, forms) {
    const files = await Promise.all(forms.map((form, at) => form(`CFR-${1950 + 2 * at}-title${title}-vol1`)));
    const folder = folderOf(Object.assign({}, ...files));
    expectSuccess(await build(folder, '--no-smooth'));
    const rows = readCsv(folder, 'out', 'metadata.csv');
    const years = forms.map((_form, at) =>
      rows.flatMap(({ year, ...row }) => (year === String(1950 + 2 * at) ? row : [])),
    );
    expect(years[0].length).toBeGreaterThan(20);
    for (const [at, parts] of years.entries()) expect(parts, Object.keys(files[at]).join()).toEqual(years[0]);
  }

  it('give the counts of the clean XML', () =>
    expectAllAlike(1, [
      (name) => ({ [`${name}.xml`]: xml() }),
      (name) => ({ [`my volumes/${name} (1).XML`]: `\ufeff${xml().replaceAll('\n', '\r\n')}` }),
      (name) => ({ [`${name}.txt`]: iconv.encode(xml(), 'utf-16le', { addBOM: true }) }),
      (name) => ({ [name]: iconv.encode(xml(), 'utf-16be', { addBOM: true }) }),
      (name) => ({
        [`${name}.1252.xml`]: iconv.encode(withReferences(xml(), /[^\0-\xff—“”’]/gu), 'windows-1252'),
      }),
      (name) => ({ [`${name}.latin1.xml`]: Buffer.from(withReferences(xml(), /[^\0-\xff]/gu), 'latin1') }),
      (name) => ({
        [`${name}.copied.xml`]: `This XML file does not appear to have any style information associated with it. The document tree is shown below.\n${xml().replace(/^<\?xml.*?>/, '')}`,
      }),
      (name) => ({
        [`${name}.viewer.html`]: `<html><head><style id="xml-viewer-style"></style></head><body><div id="webkit-xml-viewer-source-xml">${xml().replace(/^<\?xml.*?>/, '')}</div><div class="header"><span>This XML file</span></div></body></html>`,
      }),
      (name) => ({
        [`a/${name}.xml`]: xml(),
        [`b/${name}.xml.GZ`]: gzipSync(xml()),
        'b/.DS_Store': '\0',
        [`b/~$${name}.xml`]: '\0',
      }),
      async (name) => {
        const inner = await zipOf([
          [`title 1/${name}.xml`, xml()],
          [`__MACOSX/title 1/._${name}.xml`, '\0'],
        ]);
        return {
          'Download.ZIP': await zipOf([
            [
              'years.zip',
              await zipOf([
                ['title.zip', inner],
                ['.DS_Store', '\0'],
              ]),
            ],
          ]),
        };
      },
    ]));

  it("give the counts of GPO's clean text", () =>
    expectAllAlike(21, [
      (name) => ({ [`${name}.txt`]: text() }),
      (name) => ({
        [`${name}.HTM`]: `<!DOCTYPE html>\r\n<!-- saved from url=(0014)about:internet -->\r\n${html().replaceAll('\n', '\r\n')}`,
      }),
      (name) => ({
        [`${name}.html`]: html(),
        [`${name}_files/style.css`]: 'pre {}',
        [`${name}_files/logo1.png`]: 'x',
      }),
      (name) => ({
        [`${name}.mhtml`]: `From: <Saved by Blink>\r\nMIME-Version: 1.0\r\nContent-Type: multipart/related;\r\n\ttype="text/html";\r\n\tboundary="--B"\r\n\r\n----B\r\nContent-Type: text/html\r\nContent-Transfer-Encoding: quoted-printable\r\n\r\n${quotedPrintable(html())}\r\n----B--\r\n`,
      }),
      (name) => ({
        [`${name}.both.txt`]: text(),
        [`${name}.both.xml.gz`]: gzipSync(
          readShared('cfr/annual-xml/2019/CFR-2019-title21-vol1.xml.gz')
            .toString()
            .replace(/<PART>[^]*?<\/PART>/g, (part) => (/PART 3—/.test(part) ? part : ''))
            .replace(/<BMTR>[^]*<\/BMTR>/, ''),
        ),
      }),
    ]));

  it('need --year or --title where neither name nor content says', async () => {
    const folder = folderOf({
      'renamed.txt': text().slice(text().indexOf('PART 3_PRODUCT'), text().indexOf('PART 4_REG')),
    });
    expect((await build(folder)).stderr).toContain('--title');
    expect((await build(folder, '--title', '21')).stderr).toMatch(/^in\/renamed\.txt: .* pass --year\n/);
    expectSuccess(await build(folder, '--title', '21', '--year', '2016'));
    expect(readCsv(folder, 'out', 'metadata.csv')).toMatchObject([{ year: '2016', title: '21', part: '3' }]);
  });

  it.each([
    ['2-digit_2012_Codes.xls', '2012', 1065],
    ['2-6 digit_2017_Codes.xlsx', '2017', 1057],
    ['2-6 digit_2022_Codes.xlsx', '2022', 1012],
  ])(
    "include Census's workbook %s, with its published number of industries",
    async (name, vintage, sixDigit) => {
      const taxonomy = parseNaicsList(await readTable([readShared(`reference/${name}`)], readWorkbook));
      const count = (level) => taxonomy.industries.filter((industry) => industry.level === level).length;
      expect([taxonomy.vintage, count(2), count(6)]).toEqual([vintage, 20, sixDigit]);
    },
  );

  it.each(['xlsx', 'xls', 'csv'])(
    "include OMB's codes from a spreadsheet as %s, with a title, empty rows and no leading zeros",
    async (bookType) => {
      const file = readShared('reference/omb_bureau_codes.csv');
      const rows = parse(file).map((row) => row.map((cell) => (/^\d+$/.test(cell) ? Number(cell) : cell)));
      const book = utils.book_new(
        utils.aoa_to_sheet([['Agency and bureau codes'], [], ...rows.toSpliced(9, 0, [])]),
      );
      const saved = write(book, { type: 'buffer', bookType, FS: ';' });
      expect(parseOmbList(await readTable([saved], readWorkbook))).toEqual(parseOmbList(file.toString()));
    },
  );
});

describe('files that could do harm', () => {
  const COVER = '<CFRDOC><TITLENUM>Title 1</TITLENUM><REVISED>2019</REVISED>';
  const volume = (heading, body) =>
    `${COVER}<CHAPTER><HD>${heading}</HD><PART><HD SOURCE="HED">PART 1—A</HD><SECTION><SECTNO>§ 1.1</SECTNO><P>${body}</P></SECTION></PART></CHAPTER></CFRDOC>`;

  it('are each refused, with the limit that they pass', async () => {
    const padding = '<P>a</P>'.repeat(5_000_000);
    let nested = await zipOf([['a.xml', volume('', '')]]);
    for (let level = 0; level < 3; level++) nested = await zipOf([['inner.zip', nested]]);
    const folder = folderOf({
      'bomb.xml.gz': gzipSync(COVER + `<P>${' '.repeat(1000)}</P>`.repeat(40_000)),
      'bomb.zip': await zipOf([['a.xml', COVER + padding]]),
      'deep.xml': COVER + '<E>'.repeat(1000),
      'huge.xml': COVER,
      'line.txt': `[Title 1 CFR ]\nRevised as of January 1, 2019\n${'a '.repeat(6_000_000)}`,
      'nested.zip': nested,
      'run.xml': COVER + 'a '.repeat(6_000_000),
    });
    truncateSync(join(folder, 'in', 'huge.xml'), 2_100_000_000);
    expect((await build(folder)).stderr.split('\n').slice(0, 7)).toEqual([
      'in/bomb.xml.gz: too large: it unpacks to more than 200 times its size, as no real text does',
      'in/bomb.zip: too large: it unpacks to more than 200 times its size, as no real text does',
      'in/deep.xml: too deep: at line 1 its XML passes the limit of 500 levels',
      'in/huge.xml: too large: it has 2,100 MB, and the limit is 2,000 MB',
      'in/line.txt: too large: one line passes the limit of 10,000,000 characters',
      'in/nested.zip: too deep: its archives are nested more than 3 levels deep',
      'in/run.xml: too large: one paragraph passes the limit of 10,000,000 characters',
    ]);
    await expect(readWorkbook(await zipOf([['xl/sharedStrings.xml', padding]]))).rejects.toThrow(
      'more than the limit of 20 MB',
    );
  });

  it('load no external entity or DTD', async () => {
    let requests = 0;
    const server = createServer((_request, response) => (requests++, response.end('shall'))).listen(
      0,
      '127.0.0.1',
    );
    await once(server, 'listening');
    const [url, secret] = [
      `http://127.0.0.1:${server.address().port}/`,
      join(folderOf({ secret: 'shall' }), 'in', 'secret'),
    ];
    const folder = folderOf({
      'dtd.xml': `<!DOCTYPE CFRDOC SYSTEM "${url}">${volume('', 'Nothing.')}`,
      'file.xml': `<!DOCTYPE CFRDOC [<!ENTITY x SYSTEM "file://${secret}">]>${volume('', '&x;')}`,
      'web.xml': `<!DOCTYPE CFRDOC [<!ENTITY x SYSTEM "${url}">]>${volume('', '&x;')}`,
    });
    const { stderr } = await build(folder, '--keep-going').finally(() => server.close());
    expect(stderr.match(/^in\/\w+\.xml(?=: malformed XML .* undefined entity)/gm)).toEqual([
      'in/file.xml',
      'in/web.xml',
    ]);
    expect([requests, readCsv(folder, 'out', 'metadata.csv')]).toMatchObject([0, [{ restrictions: '0' }]]);
  });

  it('put no entry of an archive anywhere', async () => {
    const inner = await zipOf([['a.xml', volume('', '')]]);
    const climbing = Buffer.from(
      (await zipOf([['AA/AA/out.zip', inner]])).toString('latin1').replaceAll('AA/AA/', '../../'),
      'latin1',
    );
    const folder = folderOf({ 'deep/climbing.zip': climbing });
    expect((await build(folder)).stderr).toContain('invalid relative path: ../../out.zip');
    expect(readdirSync(folder, { recursive: true }).filter((path) => path.includes('out.zip'))).toEqual([]);
  });

  it('leave a formula as text in every CSV file', async () => {
    const folder = folderOf({ '=1+1.xml': volume('CHAPTER I—=SUM(A1)', 'Text.'), '@cmd.txt': '-2+3' });
    await build(folder, '--keep-going');
    const cells = readdirSync(join(folder, 'out'))
      .filter((name) => name.endsWith('.csv'))
      .flatMap((name) => readCsv(folder, 'out', name).flatMap(Object.values));
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
    expect(cells).toEqual(expect.arrayContaining(["'=1+1.xml", "'@cmd.txt", "'=Sum(a1)"]));
  });
});
