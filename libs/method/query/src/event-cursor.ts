import { ParameterError } from '@regdata/domain';

/**
 * How far a subscriber has read: the last sequence number of each year. Replicas publish different years concurrently,
 * so there is no single counter that could serve as an event's id.
 */
export type EventCursor = Map<number, number>;

const START = '0';

export function formatCursor(cursor: EventCursor): string {
  const years = [...cursor].sort(([a], [b]) => a - b);
  return years.map(([year, sequence]) => `${year}.${sequence}`).join('_') || START;
}

export function parseCursor(text: string, parameter: string): EventCursor {
  if (text === START) return new Map();
  if (!/^\d{4}\.\d{1,9}(?:_\d{4}\.\d{1,9})*$/.test(text))
    throw new ParameterError(parameter, 'It must be the id of an event, or 0 for all of them');
  return new Map(text.split('_').map((item) => item.split('.').map(Number) as [number, number]));
}
