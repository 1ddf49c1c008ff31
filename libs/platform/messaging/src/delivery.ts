import { AsyncLocalStorage } from 'node:async_hooks';
import { setTimeout } from 'node:timers/promises';
import {
  type CloudEvent,
  type DeadLetter,
  type Subject,
  createEvent,
  parseEvent,
  sha256,
  subjectSchema,
  topicOf,
} from '@regdata/domain';
import { ZodError } from 'zod';

const LONGEST_WAIT_MS = 30_000;
const MAX_MESSAGE_BYTES = 64 << 10;
const MAX_CAUSE_LENGTH = 2000;

/** A message as a broker holds it. Its topic is without the cluster's prefix. */
export interface Message extends Pick<DeadLetter, 'topic' | 'partition' | 'offset'> {
  readonly timestamp: string;
  readonly value: Buffer;
}

export interface Attempt {
  readonly topic: string;
  readonly subject: Subject;
  readonly seconds: number;
}

/** Told of all that happens to messages, for logs and metrics. */
export interface DeliveryObserver {
  started(attempt: Omit<Attempt, 'seconds'>): void;
  handled(attempt: Attempt): void;
  retrying(attempt: Attempt, error: unknown, isOutage: boolean): void;
  gaveUp(letter: DeadLetter, error: unknown): void;
}

export interface DeliveryPolicy {
  /** How often a handler may fail while every server is up. */
  readonly maxAttempts: number;
  /** The first wait. Each is twice the last. */
  readonly retryMs: number;
  readonly observer: DeliveryObserver;
  serversAreUp(): Promise<boolean>;
  /** Keeps secrets out of a dead letter, which anyone can read. */
  censor(text: string): string;
}

/** What a dispatcher needs of its transport. */
export interface Route {
  readonly service: string;
  /** Ends the waits, when the service stops. */
  readonly stopping: AbortSignal;
  dispatch(event: CloudEvent): Promise<void>;
  publish(event: CloudEvent): Promise<void>;
}

const handling = new AsyncLocalStorage<Subject>();

/** What the event whose handler is calling is about. */
export function currentSubject(): Subject {
  return handling.getStore() ?? {};
}

/** Waits before retry number `retry`, from 0. The jitter keeps replicas from all returning at once. */
export function backOff(firstMs: number, retry: number, signal: AbortSignal): Promise<void> {
  return setTimeout(Math.min(firstMs * 2 ** retry, LONGEST_WAIT_MS) * (1 - Math.random() / 4), undefined, {
    signal,
  });
}

/** Sees a message through to one of two ends: it is handled, or it is in the dead-letter topic. */
export class Dispatcher {
  constructor(
    private readonly route: Route,
    private readonly policy: DeliveryPolicy,
  ) {}

  /** Rejects only when the service stops first. */
  async deliver(message: Message): Promise<void> {
    let event: CloudEvent;
    try {
      event = eventIn(message);
    } catch (error) {
      return this.giveUp(message, {}, error, 0);
    }
    const { observer, maxAttempts } = this.policy;
    const { topic } = message;
    const subject = { eventId: event.id.slice(0, 200), ...subjectSchema.parse(event.data) };
    for (let failures = 0, retry = 0; ;) {
      const start = performance.now();
      const attempt = (): Attempt => ({ topic, subject, seconds: (performance.now() - start) / 1000 });
      observer.started({ topic, subject });
      try {
        await handling.run(subject, () => this.route.dispatch(event));
        observer.handled(attempt());
        return;
      } catch (error) {
        const failed = attempt();
        // An outage is no fault of the message, however long it lasts. Asking the servers tells it from any other
        // failure, whatever a driver or a worker thread has made of the error.
        const isOutage = !(await this.policy.serversAreUp());
        this.route.stopping.throwIfAborted();
        if (!isOutage && ++failures >= maxAttempts) return this.giveUp(message, subject, error, failures);
        observer.retrying(failed, error, isOutage);
        do await this.wait(retry++);
        while (isOutage && !(await this.policy.serversAreUp()));
      }
    }
  }

  private async giveUp(message: Message, subject: Subject, error: unknown, attempts: number): Promise<void> {
    const { service } = this.route;
    const { topic, partition, offset, timestamp, value } = message;
    const cause = `${attempts === 0 ? 'Not a valid event: ' : ''}${causeOf(error)}`;
    const letter = {
      id: sha256(JSON.stringify([service, topic, partition, offset, timestamp])),
      service,
      topic,
      partition,
      offset,
      attempts,
      cause: this.policy.censor(cause).slice(0, MAX_CAUSE_LENGTH),
      subject,
      message: value.subarray(0, MAX_MESSAGE_BYTES).toString(),
    };
    // A letter about a letter could go round for ever. The first stays in its topic, and is logged.
    for (let retry = 0; topic !== topicOf('dead-letter'); retry++) {
      try {
        await this.route.publish(createEvent(service, 'dead-letter', letter));
        break;
      } catch (failure) {
        this.policy.observer.retrying({ topic, subject, seconds: 0 }, failure, true);
        await this.wait(retry);
      }
    }
    this.policy.observer.gaveUp(letter, error);
  }

  private wait(retry: number): Promise<void> {
    return backOff(this.policy.retryMs, retry, this.route.stopping);
  }
}

function eventIn({ topic, value }: Message): CloudEvent {
  const event = parseEvent(JSON.parse(value.toString()));
  if (event.type !== topic) throw new Error(`its type is ${event.type}, but its topic is ${topic}`);
  return event;
}

function causeOf(error: unknown): string {
  if (error instanceof ZodError)
    return error.issues.map(({ path, message }) => [...path.map(String), message].join(': ')).join('; ');
  return error instanceof Error ? error.message : String(error);
}
