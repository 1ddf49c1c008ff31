import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT, describeWithSharedData, scratchFolders, sharedPath } from '@regdata/testing';
import { expect, it, onTestFinished } from 'vitest';
import { expectSuccess, regdata } from '../regdata.js';
import { WIDE, launchChromium } from './browser.js';
import { serve } from './served.js';

const scratch = scratchFolders();
const SCREENSHOTS = join(PROJECT_ROOT, '.cache', 'screenshots');

describeWithSharedData('the explorer on a build with the built-in model', () => {
  it('names the model, and marks the words behind a score in the subpart that gave it', async () => {
    const folder = scratch();
    const volume = sharedPath('cfr/annual-xml/2019/CFR-2019-title40-vol13.xml.gz');
    expectSuccess(await regdata(['build', '--cfr', volume, '--model', 'builtin', '--out', 'out'], folder));
    const [server, browser] = [await serve(folder), await launchChromium()];
    onTestFinished(() => Promise.all([browser.close(), server.daemon.stop()]));
    const page = await browser.newPage({ viewport: WIDE });
    page.setDefaultTimeout(60_000);

    await page.goto(`${server.url}/?view=text&title=40&part=63&industry=327310`);
    await page.getByText("in the 2007 NAICS. It is not RegData's model").waitFor();
    await page.getByRole('link', { name: /^Subpart LLL—.*Portland Cement/ }).click();
    await page
      .locator('.law mark.raises', { hasText: /cement/i })
      .first()
      .waitFor();
    mkdirSync(SCREENSHOTS, { recursive: true });
    await page.screenshot({ path: join(SCREENSHOTS, 'builtin-evidence.png') });

    const report = await page.getByRole('link', { name: 'the model “builtin”' }).getAttribute('href');
    expect(await (await fetch(`${server.url}/${report}`)).text()).toContain('On titles that it had not seen');
  });
});
