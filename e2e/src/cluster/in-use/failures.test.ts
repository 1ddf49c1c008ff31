import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { declareEditions } from '@regdata/cfr';
import { createEvent, splitIdOf } from '@regdata/domain';
import { blobKeys, readAll } from '@regdata/storage';
import { readShared } from '@regdata/testing';
import { expect, it } from 'vitest';
import { expectSuccess } from '../../regdata.js';
import { eventsOf, inject } from '../kcat.js';
import {
  VOLUME,
  announced,
  blobs,
  call,
  cluster,
  firing,
  post,
  results,
  scratch,
  stateOf,
  statusText,
  submit,
} from './running-cluster.js';

export function testFailures() {
  it('of a volume keeps its year unpublished, and shows in status and as an alert', async () => {
    const volumes = [
      await submit(2004),
      await post('/v1/volumes?name=cut.xml&year=2004', readShared(VOLUME).subarray(0, 200_000)),
    ];
    await post('/v1/editions', { volumes: volumes.map(({ id }) => id) });
    await expect.poll(() => stateOf(2004)).toBe('failed');
    await expect.poll(firing).toContain('RegdataYearFailed');
    expect(await statusText()).toMatch(
      /^2004 +failed +1\/2[^]*^2004 cannot be published: cut\.xml: .*cut short/m,
    );
    expect(announced(2004)).toEqual([]);
    await post('/v1/editions', { volumes: [volumes[0].id] });
    await expect.poll(() => stateOf(2004)).toBe('published');
  });

  it('of a handler is retried, dead-lettered with its cause, and replayed once mended', async () => {
    const { id, source, ...volume } = await submit(
      2005,
      Buffer.from(readShared(VOLUME).toString().replaceAll(' may ', ' can ')),
    );
    await expect.poll(async () => (await call('GET', `/v1/volumes/${id}`)).answer.state).toBe('split');
    const { value } = await results.get('splits', splitIdOf(source.id, volume));
    const key = blobKeys.pack(value.pieces[0].segment.pack);
    const sound = await readAll(blobs.read(key));
    await blobs.put(key, ['damaged']);

    const file = join(scratch(), 'title-1.xml');
    writeFileSync(file, await readAll(blobs.read(blobKeys.source(source.id))));
    // The usual terms were counted at the split, so only others make the metadata service read the text.
    const ended = await cluster.regdata(
      ['build', '--cfr', file, '--year', '2005', '--terms', 'can', '--out', 'out'],
      scratch(),
    );
    const line =
      /^([0-9a-f]{12}) {2}metadata gave up on regdata\.parts\.ready of 2005: The store is damaged/m;
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringMatching(line) });
    await expect.poll(firing).toContain('RegdataDeadLetters');

    await blobs.put(key, [sound]);
    // The splitter can send the batch twice, for the volume and for the seal, and each copy becomes a letter.
    const letters = (await eventsOf(cluster, 'dead-letter')).map(({ data }) => data);
    expect(new Set(letters.map(({ subject }) => subject.eventId)).size).toBe(1);
    expect(letters).toMatchObject(letters.map(() => ({ attempts: 3, cause: expect.stringContaining(key) })));
    const listed = async () => [...(await statusText()).matchAll(new RegExp(line, 'gm'))].map(([, id]) => id);
    await expect.poll(listed).toHaveLength(letters.length);
    expectSuccess(await cluster.regdata(['replay', ...(await listed())], scratch()));
    await expect.poll(() => announced(2005)).toHaveLength(1);
    expect((await cluster.status()).deadLetters).toEqual([]);
  });

  it('of a malformed event comes back from a replay only to the service that had it, and can be discarded', async () => {
    const letters = async () => (await call('GET', '/v1/dead-letters')).answer;
    await inject(
      cluster,
      'parts.ready',
      JSON.stringify(createEvent('outsider', 'parts.ready', { year: 'soon' })),
    );
    await inject(cluster, 'dead-letter', 'no letter');
    await expect.poll(letters).toHaveLength(2);
    const first = await letters();
    expect(first[0]).toMatchObject({
      attempts: 0,
      cause: expect.stringMatching(/^Not a valid event: year: /),
    });
    expectSuccess(await cluster.regdata(['replay', '--all'], scratch()));
    await expect
      .poll(async () => (await letters()).map(({ service }) => service).sort())
      .toEqual(['classifier', 'metadata']);
    expectSuccess(await cluster.regdata(['replay', '--all', '--discard'], scratch()));
    expect(await letters()).toEqual([]);
    expect(
      await eventsOf(cluster, 'parts.ready').then((events) =>
        events.filter(({ source }) => source.endsWith('outsider')),
      ),
    ).toHaveLength(3);
  });

  it('of text-ingest between sealing and announcing is made good when it starts', async () => {
    const ingest = cluster.pods['text-ingest'];
    const volume = await results.get('volumes', (await submit(2006)).id);
    await expect.poll(async () => (await cluster.status()).volumes.waiting).toBe(0);
    expect(await ingest.daemon.stop('SIGTERM')).toBe(0);
    const [edition] = declareEditions({ volumes: [volume], unread: [], modelId: null, ombId: null });
    await results.put('editions', edition.id, edition);
    await results.put('currentEditions', '2006', {
      year: 2006,
      editionId: edition.id,
      modelId: null,
      lenderYears: [],
    });
    await ingest.start();
    await expect.poll(() => announced(2006)).toHaveLength(1);
  });
}
