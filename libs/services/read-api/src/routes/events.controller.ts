import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { Controller, Get, Inject, Query, Res } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ApiHeader, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type EventCursor, eventsQuery, formatCursor, parseCursor } from '@regdata/query';
import { PUBLIC_URL } from '@regdata/service-kit';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { Announcements } from '../readers/announcements.js';

const POLL_MS = 500;
/** A heartbeat is sent after this many polls, because proxies close an idle connection, most of them after a minute. */
const POLLS_PER_HEARTBEAT = 30;

@ApiTags('events')
@Controller('v1')
export class EventsController {
  private isClosing = false;

  constructor(
    @Inject(Announcements) private readonly announcements: Announcements,
    @Inject(PUBLIC_URL) private readonly publicUrl: string | null,
    @Inject(HttpAdapterHost) { httpAdapter }: HttpAdapterHost,
  ) {
    // The server waits for open requests before it stops, so the event streams must be told to end.
    httpAdapter.getInstance<FastifyInstance>().addHook('preClose', (done) => {
      this.isClosing = true;
      done();
    });
  }

  @Get('events')
  @ApiOperation({
    summary: 'New and revised years, as server-sent events',
    description: 'Each is named year.published, and its data is the CloudEvent that Kafka carries.',
  })
  @ApiHeader({ name: 'Last-Event-ID', required: false, description: 'Begin with the events after this one' })
  @ApiOkResponse({
    description: 'A stream with no end',
    content: { 'text/event-stream': { schema: { type: 'string' } } },
  })
  async followEvents(
    @Query({ schema: eventsQuery }) { after }: { after?: string },
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { headers, method, protocol, host } = reply.request;
    const last = headers['last-event-id'];
    const given = last
      ? parseCursor(String(last), 'Last-Event-ID')
      : after
        ? parseCursor(after, 'after')
        : null;
    const now = await this.announcements.cursorNow();
    const events = this.eventsAfter(given ?? now, this.publicUrl ?? `${protocol}://${host}`, reply);
    void reply
      .headers({ 'cache-control': 'no-store', 'x-accel-buffering': 'no', connection: 'close' })
      .type('text/event-stream; charset=utf-8')
      .send(Readable.from(method === 'HEAD' ? [] : events));
  }

  private async *eventsAfter(
    cursor: EventCursor,
    publicUrl: string,
    { raw }: FastifyReply,
  ): AsyncGenerator<string> {
    // Send an id with no event, so that a client that reconnects before the first event misses nothing.
    yield `id: ${formatCursor(cursor)}\n\n`;
    for (let poll = 1; !this.isClosing && !raw.destroyed; poll++) {
      for (const { year, sequence, event } of await this.announcements.after(cursor, publicUrl))
        yield `id: ${formatCursor(cursor.set(year, sequence))}\nevent: year.published\ndata: ${JSON.stringify(event)}\n\n`;
      if (poll % POLLS_PER_HEARTBEAT === 0) yield ':\n\n';
      await setTimeout(POLL_MS);
    }
  }
}
