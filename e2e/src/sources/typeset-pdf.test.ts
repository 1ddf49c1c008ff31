import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describeWithSharedData, scratchFolders, sharedPath } from '@regdata/testing';
import { installOcr } from '@regdata/tools/servers';
import { beforeAll, expect, it } from 'vitest';
import { expectSuccess, nodeArguments, readCsv, regdata, run } from '../regdata.js';

const scratch = scratchFolders();

beforeAll(installOcr);

describeWithSharedData("GPO's PDF of 27 CFR volume 2", () => {
  const pdf = sharedPath('cfr-more/pdf/CFR-2025-title27-vol2.pdf');

  it('builds with no Tesseract, and has the counts of the XML where the law is the same', async () => {
    const folder = scratch();
    mkdirSync(join(folder, 'bin'));
    for (const program of ['pdfinfo', 'pdftotext', 'pdfimages'])
      symlinkSync((await run('which', [program], folder)).stdout.trim(), join(folder, 'bin', program));
    const xml = sharedPath('cfr/annual-xml/2019/CFR-2019-title27-vol2.xml.gz');
    const command = nodeArguments(['build', '--cfr', pdf, xml, '--strict', '--out', 'out']);
    expectSuccess(await run(process.execPath, command, folder, { PATH: join(folder, 'bin') }));
    const [before, now] = ['2019', '2025'].map((wanted) =>
      readCsv(folder, 'out', 'metadata.csv').filter(({ year }) => year === wanted),
    );
    expect(now.map(({ part }) => part)).toEqual(before.map(({ part }) => part));
    // Only part 73 is unamended. The others here had their wording and addresses brought up to date.
    for (const number of ['40', '41', '44', '46', '53', '71', '72', '73']) {
      const [was, is] = [before, now].map((rows) => rows.find(({ part }) => part === number));
      expect(is.restrictions, number).toBe(was.restrictions);
      expect(Math.abs(is.words / was.words - 1), number).toBeLessThan(0.01);
    }
  });

  it.each([[[]], [['-layout']]])('is asked for in place of what pdftotext %j makes of it', async (flags) => {
    const folder = scratch();
    expectSuccess(await run('pdftotext', [...flags, '-l', '60', pdf, 'CFR-2025-title27-vol2.txt'], folder));
    expect(
      await regdata(['build', '--cfr', 'CFR-2025-title27-vol2.txt', '--out', 'out'], folder),
    ).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('supply the PDF itself'),
    });
  });
});
