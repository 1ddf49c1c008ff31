import { Catch, type RpcExceptionFilter } from '@nestjs/common';
import { type CustomTransportStrategy, Server } from '@nestjs/microservices';
import { parseEvent } from '@regdata/domain';
import { type Observable, lastValueFrom, throwError } from 'rxjs';

/** The base of our Nest transports. It validates an event, awaits its handler and propagates the handler's error. */
export abstract class EventServer extends Server implements CustomTransportStrategy {
  get topics(): string[] {
    return [...this.getHandlers().keys()];
  }

  /** Nest's own `handleEvent` neither waits for the handler nor reports its failure. */
  async dispatch(message: unknown): Promise<void> {
    const event = parseEvent(message);
    const handler = this.getHandlerByPattern(event.type);
    if (!handler) throw new Error(`No handler for ${event.type}`);
    await lastValueFrom(this.transformToObservable<unknown>(await handler(event.data, event)), {
      defaultValue: undefined,
    });
  }

  on(): void {
    throw new Error('This transport has no connection events');
  }

  unwrap(): never {
    throw new Error('This transport does not expose its client');
  }
}

/** Nest's default filter would replace a handler's error with "Internal server error". */
@Catch()
export class KeepErrorFilter implements RpcExceptionFilter<unknown> {
  catch(error: unknown): Observable<never> {
    return throwError(() => error);
  }
}
