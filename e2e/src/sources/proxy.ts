import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';

export interface Proxy {
  readonly url: string;
  /** The host and port of each tunnel that was asked for. */
  readonly tunnels: readonly string[];
  stop(): void;
}

/** A proxy on loopback that tunnels to one server, and to no other. */
export async function startProxy(serverUrl: string): Promise<Proxy> {
  const { host, hostname, port } = new URL(serverUrl);
  const tunnels: string[] = [];
  const proxy = createServer().on('connect', ({ url = '' }, client) => {
    tunnels.push(url);
    if (url !== host) return void client.destroy();
    const server = connect(Number(port), hostname, () => {
      client.write('HTTP/1.1 200 Connected\r\n\r\n');
      client.pipe(server).pipe(client);
    });
    for (const end of [client, server])
      end.on('error', () => [client, server].forEach((each) => each.destroy()));
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
    tunnels,
    stop: () => proxy.close(),
  };
}
