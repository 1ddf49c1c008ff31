import { type DestinationStream, type Logger, pino } from 'pino';

export type Log = Logger;
/** Injects the service's {@link Log}. */
export const LOG = Symbol('log');

/** Replaces each secret in a text. Errors of drivers and servers can repeat what they were given. */
export function censor(text: string, secrets: readonly string[]): string {
  return secrets.reduce((censored, secret) => censored.replaceAll(secret, '[secret]'), text);
}

/** One JSON object a line on standard output. Text from outside goes under `error` or `path`, which are censored. */
export function createLog(
  service: string,
  { logLevel, secrets }: { logLevel: string; secrets: readonly string[] },
  // Written at once, so that the last lines before a crash are there.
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
