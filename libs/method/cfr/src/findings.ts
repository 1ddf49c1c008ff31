import { type AgencyIndex, type Division, RESTRICTION_TERMS, type VolumeRemark } from '@regdata/domain';
import type { Landmark } from './outline.js';

export interface ListedSection {
  readonly number: string;
  /** It is decoded only if it is needed. */
  subject: { toString(): string };
}

/** An entry in the list that follows a chapter's heading. */
export interface ListedPart {
  readonly part: string;
  readonly chapter: string;
  isReserved: boolean;
}

/** What a part's contents list names, and the headings that its text has, apart from those that it quotes. */
export interface PartEvidence {
  readonly listedSections: readonly ListedSection[];
  readonly listedAppendices: readonly string[];
  readonly sections: readonly string[];
  readonly appendices: readonly string[];
  /** Faults of markup that change its counts, each as a sentence. */
  readonly faults?: readonly string[];
  /** False for print, where any one number may be misread. */
  readonly isExact: boolean;
}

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
  readonly evidence: PartEvidence;
  /** What its effective-date notes reprint before it is in force. */
  readonly reprints?: string | Buffer;
}

/** Without `text`, the whole part is at stake, or the volume if it names no part. */
export interface Remark extends Omit<VolumeRemark, 'counts'> {
  readonly kind: 'remark';
  readonly text?: string | Buffer;
}

/** What a reader finds in a volume. */
export type Finding =
  | PartText
  | Remark
  | { readonly kind: 'part list'; readonly parts: readonly ListedPart[] }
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

export function disagreement(part: string, detail: string, text?: string): Remark {
  return { kind: 'remark', status: 'disagreement', part, detail, ...(text !== undefined && { text }) };
}

/** Shorter text with no restriction is a heading, or a note on where other rules are found. */
const SHORTEST_UNCOUNTED = 1000;
const RESTRICTION = new RegExp(`\\b(?:${RESTRICTION_TERMS.join('|').replaceAll(' ', '\\s+')})\\b`, 'i');

/** For text of the body that is in no part. It gives nothing where that is too little to mention. */
export function uncounted(text: string): Remark[] {
  return text.length >= SHORTEST_UNCOUNTED || RESTRICTION.test(text.replace(/^.*\[reserved\]$/gim, ''))
    ? [
        {
          kind: 'remark',
          status: 'uncounted',
          detail: `This text stands outside any part. It begins ${beginningOf(text)}.`,
          text,
        },
      ]
    : [];
}

function beginningOf(text: string): string {
  return `“${text.slice(0, 200).replace(/\s+/g, ' ').trim().slice(0, 80)}”`;
}

const OPENING_LENGTH = 400;

export function openingOf(firstSection: string | undefined, text: string | Buffer): string {
  return (
    firstSection?.replace(/^\D+/, '') ??
    (typeof text === 'string' ? text : text.toString('utf8', 0, 4 * OPENING_LENGTH)).slice(0, OPENING_LENGTH)
  );
}
