import { once } from 'node:events';
import { createServer } from 'node:http';
import { sha256 } from '@regdata/domain';
import { readAll } from '@regdata/storage';
import { expect, it, onTestFinished, vi } from 'vitest';
import { ApiClient } from './api-client.js';

/** A server on loopback that gives each request the next of `answers`. */
async function clientOf(...answers) {
  vi.spyOn(console, 'error').mockImplementation(() => {});
  const server = createServer((_request, response) => answers.shift()(response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void (server.close(), server.closeAllConnections()));
  return Object.assign(new ApiClient({ server: `http://127.0.0.1:${server.address().port}/`, token: 't' }), {
    server,
  });
}
const answer = (status, body, headers) => (response) => response.writeHead(status, headers).end(body);
const cutAfter = (text) => (response) => response.write(text, () => setTimeout(() => response.destroy(), 20));

it('gives each byte of a download once, through cuts and outages', async () => {
  const api = await clientOf(cutAfter('01234'), answer(503), cutAfter('012'), answer(200, '0123456789'));
  expect(String(await readAll(api.download('/file', { offset: 2, sha256: sha256('0123456789') })))).toBe(
    '23456789',
  );
});

it('refuses a download that does not match its checksum', async () => {
  const api = await clientOf(answer(200, 'other'));
  await expect(readAll(api.download('/file', { sha256: sha256('file') }))).rejects.toThrow(
    'does not match its checksum',
  );
});

it.each([
  [[answer(200, '<html>')], 'its response is not JSON'],
  [[answer(404, '<html>')], 'it answered 404: Not Found'],
  [[answer(500), answer(500), answer(500, '{"message":"broken"}')], 'it answered 500: broken'],
  [[answer(308, '', { location: '/elsewhere' })], 'unexpected redirect'],
])('says what is wrong with a server', async (answers, message) => {
  await expect((await clientOf(...answers)).get('/v1/status')).rejects.toThrow(message);
});

it('fails at once where no server has ever answered', async () => {
  const api = await clientOf();
  await once(api.server.close(), 'close');
  await expect(api.get('/v1/status')).rejects.toThrow('it cannot be reached (connect ECONNREFUSED');
});
