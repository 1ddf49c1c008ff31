import type { DeadLetter } from '@regdata/domain';
import { printable } from '@regdata/wording';

/** Enough of an id to tell it from the others, and to name it to `replay`. */
export const SHORT_ID = 12;

export function describeLetter({ id, service, topic, subject, cause }: DeadLetter): string {
  const year = subject.year === undefined ? '' : ` of ${subject.year}`;
  return printable(`${id.slice(0, SHORT_ID)}  ${service} gave up on ${topic}${year}: ${cause}`);
}
