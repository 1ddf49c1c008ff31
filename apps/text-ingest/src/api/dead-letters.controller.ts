import { Body, Controller, Get, HttpCode, Inject, NotFoundException, Post } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { type DeadLetter, EVENT_NAMES, topicOf } from '@regdata/domain';
import { OnEvent, Redelivery } from '@regdata/messaging';
import { ResultStore, StatusReader } from '@regdata/storage';
import type { z } from 'zod';
import { deadLettersSchema, lettersRequest } from './schemas.js';

type LettersRequest = z.infer<typeof lettersRequest>;

@ApiTags('dead letters')
@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(
    @Inject(ResultStore) private readonly results: ResultStore,
    @Inject(StatusReader) private readonly status: StatusReader,
    @Inject(Redelivery) private readonly redelivery: Redelivery,
  ) {}

  @OnEvent('dead-letter')
  async onDeadLetter(letter: DeadLetter): Promise<void> {
    // Replay sends to the topic that a letter names, so it must be one of ours.
    if (!EVENT_NAMES.some((name) => topicOf(name) === letter.topic))
      throw new Error('It names an unknown topic');
    // A repeat must not open a letter that has been dealt with.
    if (await this.results.hasAll('deadLetters', [letter.id])) return;
    await this.results.put('deadLetters', letter.id, { letter, state: 'open' });
  }

  @Get()
  @ApiOperation({
    summary: 'The messages that services gave up on, and that are neither replayed nor discarded',
  })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  listDeadLetters(): Promise<DeadLetter[]> {
    return this.status.deadLetters();
  }

  @Post('replay')
  @HttpCode(200)
  @ApiOperation({
    summary: 'Send each again to the service that gave up',
    description: 'One that fails again becomes a new letter.',
  })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  replayDeadLetters(@Body({ schema: lettersRequest }) { ids }: LettersRequest): Promise<DeadLetter[]> {
    return this.close(ids, 'replayed');
  }

  @Post('discard')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take letters off the list. They stay in their topic.' })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  discardDeadLetters(@Body({ schema: lettersRequest }) { ids }: LettersRequest): Promise<DeadLetter[]> {
    return this.close(ids, 'discarded');
  }

  private async close(ids: readonly string[], state: 'replayed' | 'discarded'): Promise<DeadLetter[]> {
    const [unknown] = await this.results.missing('deadLetters', ids);
    if (unknown !== undefined) throw new NotFoundException(`There is no dead letter ${unknown}.`);
    const stored = await this.results.getMany('deadLetters', [...new Set(ids)]);
    for (const { letter } of stored.filter((each) => each.state !== state)) {
      if (state === 'replayed') await this.redelivery.replay(letter);
      await this.results.put('deadLetters', letter.id, { letter, state });
    }
    return stored.map(({ letter }) => letter);
  }
}
