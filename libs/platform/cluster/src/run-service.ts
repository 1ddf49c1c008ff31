import { InputError } from '@regdata/domain';
import { packageVersion } from '@regdata/service-kit';
import { createLog } from './log.js';
import { type ClusterService, ServiceProcess } from './service-process.js';
import { readSettings } from './settings.js';

/** Runs the service in this process until SIGTERM or SIGINT, and then exits with 0. A fatal error exits with 1. */
export async function runService(service: ClusterService): Promise<void> {
  const { name } = service.definition;
  let log = createLog(name, { logLevel: 'info', secrets: [] });
  let isStopping = false;
  const fail = (error: unknown): void => {
    // Errors during shutdown are expected: abandoned work fails as its threads and connections close.
    if (isStopping) return;
    log.fatal({ error, stack: error instanceof InputError ? undefined : error }, 'Cannot go on');
    process.exit(1);
  };
  process.on('uncaughtException', fail);
  process.removeAllListeners('warning').on('warning', (error) => log.warn({ error }, 'Node'));

  try {
    const settings = readSettings(process.env, service.requires);
    log = createLog(name, settings);
    if (settings.unknown.length > 0)
      log.warn({ variables: settings.unknown }, 'Ignoring unknown environment variables');
    const running = new ServiceProcess(service, settings, packageVersion(), log);
    const stop = (signal: NodeJS.Signals): void => {
      if (isStopping) return;
      isStopping = true;
      log.info({ signal }, 'Stopping');
      void running.stop().finally(() => {
        log.info('Stopped');
        process.exit(0);
      });
    };
    process.on('SIGTERM', stop).on('SIGINT', stop);
    await running.start();
  } catch (error) {
    fail(error);
  }
}
