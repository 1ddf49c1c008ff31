import type { AgencyIndex, Division } from '@regdata/domain';
import type { Landmark } from './outline.js';

/** As much of a part as a volume prints under one heading. */
export interface PartText {
  readonly kind: 'part';
  readonly part: string;
  readonly division: Division | null;
  /** Equal for two printings of the same stretch of a part, different for a continuation. */
  readonly opening: string;
  readonly text: string;
  /** The text as UTF-8, where that is what the reader has. `text` is then decoded when asked for. */
  readonly bytes?: Buffer;
  /** Where its sections and subparts begin. Few builds need that, so it is worked out when asked. */
  readonly landmarks: () => Landmark[];
}

/** What a reader finds in a volume. */
export type Finding =
  | PartText
  | { readonly kind: 'note'; readonly part: string; readonly detail: string }
  | { readonly kind: 'agencies'; readonly index: AgencyIndex };

export type Report = (finding: Finding) => void;

export function headinglessNote(part: string): Finding {
  return {
    kind: 'note',
    part,
    detail: 'Text stands outside any part heading and was assigned by its section or appendix numbers.',
  };
}

const OPENING_LENGTH = 400;

export function openingOf(firstSection: string | undefined, text: string | Buffer): string {
  return (
    firstSection?.replace(/^\D+/, '') ??
    (typeof text === 'string' ? text : text.toString('utf8', 0, 4 * OPENING_LENGTH)).slice(0, OPENING_LENGTH)
  );
}
