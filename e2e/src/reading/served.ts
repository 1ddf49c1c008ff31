import { join } from 'node:path';
import { Daemon } from '@regdata/tools/servers';
import { nodeArguments } from '../regdata.js';

export interface Served {
  readonly url: string;
  readonly daemon: Daemon;
}

/** Runs `regdata serve` on a free port, with the store of builds that ran in `folder`. */
export async function serve(folder: string, ...options: string[]): Promise<Served> {
  const daemon = new Daemon(
    { program: process.execPath, args: nodeArguments(['serve', '--port', '0', ...options]), cwd: folder },
    join(folder, `serve-${performance.now()}.log`),
  );
  const address = (): string | undefined => /Explorer +(http\S+)\/$/m.exec(daemon.log)?.[1];
  daemon.start();
  await daemon.until(() => address() !== undefined);
  return { url: address()!, daemon };
}
