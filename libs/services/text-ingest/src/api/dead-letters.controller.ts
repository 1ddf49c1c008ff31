import { Body, Controller, Get, HttpCode, Inject, Post } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import type { DeadLetter } from '@regdata/domain';
import { OnEvent } from '@regdata/messaging';
import type { z } from 'zod';
import { DeadLettersService } from './dead-letters.service.js';
import { deadLettersSchema, lettersRequest } from './schemas.js';

type LettersRequest = z.infer<typeof lettersRequest>;

@ApiTags('dead letters')
@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(@Inject(DeadLettersService) private readonly letters: DeadLettersService) {}

  @OnEvent('dead-letter')
  onDeadLetter(letter: DeadLetter): Promise<void> {
    return this.letters.add(letter);
  }

  @Get()
  @ApiOperation({
    summary: 'The messages that services gave up on, and that are neither replayed nor discarded',
  })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  listDeadLetters(): Promise<DeadLetter[]> {
    return this.letters.listOpen();
  }

  @Post('replay')
  @HttpCode(200)
  @ApiOperation({
    summary: 'Send each again to the service that gave up',
    description: 'One that fails again becomes a new letter.',
  })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  replayDeadLetters(@Body({ schema: lettersRequest }) { ids }: LettersRequest): Promise<DeadLetter[]> {
    return this.letters.close(ids, 'replayed');
  }

  @Post('discard')
  @HttpCode(200)
  @ApiOperation({ summary: 'Take letters off the list. They stay in their topic.' })
  @ApiOkResponse({ standardSchema: deadLettersSchema })
  discardDeadLetters(@Body({ schema: lettersRequest }) { ids }: LettersRequest): Promise<DeadLetter[]> {
    return this.letters.close(ids, 'discarded');
  }
}
