import { type DestinationStream, type Logger, pino } from 'pino';

export type Log = Logger;
/** Injects the service's {@link Log}. */
export const LOG = Symbol('log');

/** Redacts each secret in a text. Errors from drivers and servers can echo the credentials that they were given. */
export function censor(text: string, secrets: readonly string[]): string {
  return secrets.reduce((censored, secret) => censored.replaceAll(secret, '[secret]'), text);
}

/**
 * Logs one JSON object a line to standard output. Put text from outside under `error` or `path`, which are redacted.
 */
export function createLog(
  service: string,
  { logLevel, secrets }: { logLevel: string; secrets: readonly string[] },
  // Writes are synchronous, so that the last lines before a crash are not lost.
  destination: DestinationStream = pino.destination({ sync: true }),
): Log {
  return pino(
    {
      level: logLevel,
      base: { service },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: {
        error: (error: unknown) => censor(messageOf(error), secrets),
        stack: (error: unknown) => (error instanceof Error ? censor(error.stack ?? '', secrets) : undefined),
        path: (path: string) => censor(path, secrets),
      },
    },
    destination,
  );
}

function messageOf(error: unknown): string {
  // A refused connection to a host with several addresses has a code but no message.
  return error instanceof Error
    ? error.message || ((error as NodeJS.ErrnoException).code ?? error.name)
    : String(error);
}
