import { expect, it, onTestFinished } from 'vitest';
import { expectAdditionsToEqualOneBuild } from '../../contracts/additions.js';
import { Cluster } from '../cluster.js';
import { call, scratch, servers, submit } from './running-cluster.js';

export function testAdditions() {
  it('refuses to join years that were built with different settings', async () => {
    const { status, answer } = await call('POST', '/v1/editions/add', { volumes: [(await submit(2010)).id] });
    expect([status, answer.message]).toEqual([422, expect.stringContaining('so they are not one series')]);
  });

  it('ends with the bytes of one embedded build, in any order', async () => {
    const empty = new Cluster(servers);
    onTestFinished(() => empty.stop());
    await empty.start();
    await expectAdditionsToEqualOneBuild(4, scratch, (args, cwd) => empty.regdata(args, cwd));
  });
}
