import { installChromium } from '@regdata/tools/servers';
import { type Browser, chromium } from 'playwright-core';

export const WIDE = { width: 1280, height: 900 };
export const PHONE = { width: 375, height: 740 };

export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await installChromium(),
    // No name resolves, so neither the browser nor a page can reach beyond this machine.
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--disable-quic', '--disable-gpu'],
  });
}
