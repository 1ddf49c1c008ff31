import { timingSafeEqual } from 'node:crypto';
import { Readable } from 'node:stream';
import { BadRequestException, type DynamicModule, StandardSchemaValidationPipe } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { sha256 } from '@regdata/domain';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { HttpContext } from './context.js';
import { ErrorFilter, sendError } from './errors.js';

/** The limit on a JSON body. It is enough for the names of 55 years of volumes, or of 100,000 rule files. */
const MAX_JSON_BYTES = 32 << 20;
const MAX_REQUEST_MS = 3_600_000;
const MAX_ISSUES_SHOWN = 10;
const FILE_TYPE = 'application/octet-stream';

/** For `@RouteConfig`: the body is a file, which the route reads from the raw request. */
export const TAKES_FILE = { takesFile: true };

export async function createHttpApp(
  root: DynamicModule,
  context: HttpContext,
): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({ bodyLimit: MAX_JSON_BYTES, requestTimeout: MAX_REQUEST_MS });
  const fastify = adapter.getInstance<FastifyInstance>();
  guard(fastify, context);
  parseByRoute(fastify);
  record(fastify, context);
  const app = await NestFactory.create<NestFastifyApplication>(root, adapter, {
    logger: false,
    abortOnError: false,
    bodyParser: false,
  });
  app.useGlobalFilters(new ErrorFilter(context));
  app.useGlobalPipes(
    new StandardSchemaValidationPipe({
      exceptionFactory: (issues) =>
        new BadRequestException(
          issues
            .slice(0, MAX_ISSUES_SHOWN)
            .map(({ path = [], message }) =>
              path.length > 0 ? `${(path as PropertyKey[]).join('.')}: ${message}` : message,
            )
            .join('; '),
        ),
    }),
  );
  return app;
}

/**
 * Requires the token for writes. The check goes by HTTP method, not by route, so that a new route cannot forget it.
 * It runs before any of the body is read.
 */
function guard(fastify: FastifyInstance, context: HttpContext): void {
  fastify.addHook('onRequest', async (request, reply) => {
    reply.header('x-content-type-options', 'nosniff');
    if (request.method !== 'GET' && request.method !== 'HEAD' && !bearsToken(request, context.token))
      return sendError(
        reply.header('www-authenticate', 'Bearer'),
        401,
        "Writing needs the cluster's bearer token.",
      );
    if (context.isStarting() && isApi(request))
      return sendError(reply, 503, 'The service is starting; try again.');
    return undefined;
  });
}

function bearsToken({ headers }: FastifyRequest, token: string | undefined): boolean {
  const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  if (given === undefined || token === undefined) return false;
  return timingSafeEqual(Buffer.from(sha256(given)), Buffer.from(sha256(token)));
}

/** Parses a body by its route, not its Content-Type. Clients label the same file as XML, text or, like curl, a form. */
function parseByRoute(fastify: FastifyInstance): void {
  fastify.addContentTypeParser(FILE_TYPE, (_request, _body, done) => done(null));
  fastify.addHook('onRequest', async (request, reply) => {
    const { headers } = request.raw;
    if (request.method !== 'POST') return undefined;
    if (headers['content-type']?.startsWith('multipart/'))
      return sendError(reply, 415, 'Send the file itself as the body, as curl does with --data-binary.');
    headers['content-type'] = 'takesFile' in request.routeOptions.config ? FILE_TYPE : 'application/json';
    return undefined;
  });
}

function record(fastify: FastifyInstance, context: HttpContext): void {
  // Once a download has begun, an error can only cut it off and reaches no error handler, so it is logged here.
  fastify.addHook('onSend', ({ routeOptions }, { raw }, payload, done) => {
    if (payload instanceof Readable)
      payload.once('error', (error) => {
        if (raw.headersSent && !raw.destroyed)
          context.log.error({ route: routeOptions.url, error }, 'A download was cut off');
      });
    done();
  });
  fastify.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    if (isApi(request)) {
      const { method, url, routeOptions } = request;
      context.countRequest?.({ method, route: routeOptions.url!, status });
      const line = { method, path: url.split('?')[0], status, seconds: Math.round(elapsedTime) / 1000 };
      context.log[method === 'GET' ? 'debug' : 'info'](line, 'Answered');
    }
    done();
  });
}

function isApi({ routeOptions }: FastifyRequest): boolean {
  return routeOptions.url?.startsWith('/v1/') ?? false;
}
