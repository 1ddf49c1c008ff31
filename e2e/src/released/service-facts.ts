import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { LOOPBACK, freePort, randomSecret } from '@regdata/tools/servers';
import { type Schema, requirement, schemaFacts } from './schema-facts.js';

interface Content {
  readonly content?: Record<string, { schema?: Schema }>;
}

interface Operation {
  readonly operationId: string;
  readonly parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  readonly requestBody?: Content;
  readonly responses: Record<string, Content>;
}

interface OpenApi {
  readonly paths: Record<string, Record<string, Operation>>;
}

/** Lists a service's metrics and routes. It describes both while it waits for its servers, so none is needed. */
export function serviceFacts(root: string, name: string): Promise<string[]> {
  return withWaitingService(root, name, async (url) => {
    const api = await fetch(`${url}/openapi.json`);
    return [
      ...metricFacts(await (await fetch(`${url}/metrics`)).text()).map(
        (fact) => `metric of ${name}: ${fact}`,
      ),
      ...(api.ok ? routeFacts((await api.json()) as OpenApi) : []).map((fact) => `route of ${name}: ${fact}`),
    ];
  });
}

/** A metric's labels are known only if it has a sample from the start. */
function metricFacts(text: string): string[] {
  const types = [...text.matchAll(/^# TYPE (regdata_\w+) (\w+)/gm)].map(
    ([, name, type]) => `${name!} is ${type!}`,
  );
  const labels = [...text.matchAll(/^(regdata_\w+)\{(.*)\}/gm)].flatMap(([, name, pairs]) =>
    pairs!.match(/\w+="[^"]*"/g)!.map((pair) => `${name!} has ${pair}`),
  );
  return [...types, ...labels];
}

function routeFacts(document: OpenApi): string[] {
  const bodyFacts = (path: string, { content = {} }: Content, kind: 'input' | 'output'): string[] =>
    Object.entries(content).flatMap(([type, { schema = {} }]) => [
      `${path} as ${type}`,
      ...schemaFacts(path, schema, kind, document),
    ]);
  return Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(
      ([method, { operationId, parameters = [], requestBody = {}, responses }]) => {
        const route = `${method.toUpperCase()} ${path}`;
        return [
          `${route} is named ${operationId}`,
          requirement(
            route,
            parameters.flatMap(({ name, required }) => (required ? name : [])),
          ),
          ...parameters.flatMap(({ name, schema, ...where }) =>
            schemaFacts(`${route} ${where.in} ${name}`, schema, 'input', document),
          ),
          ...bodyFacts(`${route} body`, requestBody, 'input'),
          ...Object.entries(responses).flatMap(([status, response]) =>
            bodyFacts(`${route} ${status}`, response, 'output'),
          ),
        ];
      },
    ),
  );
}

async function withWaitingService<Result>(
  root: string,
  name: string,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  // Kafka, S3 and MongoDB are all said to be at this port, which closes every connection.
  const refusing = createServer((socket) => socket.destroy()).listen(0, LOOPBACK);
  await once(refusing, 'listening');
  const server = `${LOOPBACK}:${(refusing.address() as AddressInfo).port}`;
  const port = await freePort();
  const url = `http://${LOOPBACK}:${port}`;
  const child = spawn(process.execPath, [join(root, 'dist', 'regdata.js'), 'service', name], {
    stdio: ['ignore', 'pipe', 'inherit'],
    env: {
      REGDATA_KAFKA_BROKERS: server,
      REGDATA_MONGODB_URL: `mongodb://${server}`,
      REGDATA_S3_URL: `http://${server}`,
      REGDATA_S3_ACCESS_KEY: randomSecret(),
      REGDATA_S3_SECRET_KEY: randomSecret(),
      REGDATA_TOKEN: randomSecret(),
      REGDATA_PUBLIC_URL: url,
      REGDATA_HOST: LOOPBACK,
      REGDATA_PORT: String(port),
    },
  });
  try {
    await new Promise<void>((resolve, reject) => {
      let log = '';
      child.stdout.on(
        'data',
        (chunk: Buffer) => (log += chunk.toString()).includes('"Listening"') && resolve(),
      );
      child.on('close', () => reject(new Error(`${name} ended before it listened:\n${log}`)));
    });
    return await work(url);
  } finally {
    child.kill('SIGKILL');
    refusing.close();
  }
}
