import type { TextSink } from '../decode.js';

// Much of GPO's XML was written by a tool that drops the white space beside inline tags, as in `Each
// report<PRTPAGE/>must` and `the<E T="04">Federal Register</E>of May`. In other files such a tag can occur within a
// word, so the start of a file decides which kind it is.

/**
 * How much of a file's start to inspect, in bytes or characters. A volume's front matter has enough emphasis tags to
 * decide by.
 */
export const EVIDENCE_LENGTH = 1 << 16;

/** Fonts 01 to 04 are roman, bold, italic and small capitals. The others are raised, lowered or symbols. */
const WORD_TAG = String.raw`<(?:PRTPAGE\b[^<>]*|E T="0[1-4]"|[IB])>`;
const COMMON_WORD = '(?:the|of|and|to|in|be|is|or|for|see|shall|must|may|not)';
const ENDS_IN_COMMON_WORD = new RegExp(String.raw`\b${COMMON_WORD}$`, 'i');
const BEGINS_WITH_COMMON_WORD = new RegExp(String.raw`^${COMMON_WORD}\b`, 'i');
const EVIDENCE_TAGS = new RegExp(`${WORD_TAG}|</[EIB]>`, 'g');
/** How many characters to inspect on each side of a tag. It is enough to reach past the indent of a line. */
const CONTEXT = 40;
const FEDERAL_REGISTER = /^[^]{0,1000}?<(?:FEDREG|RULE|PRORULE|NOTICE)[\s>]/;

/**
 * Whether a file has lost the spaces next to its inline tags. Most Federal Register files have, so for them the answer
 * is yes unless there is evidence against it.
 */
export function hasLostSpaces(start: string): boolean {
  const head = start.slice(0, EVIDENCE_LENGTH);
  let [glued, spaced] = [0, 0];
  for (const { 0: tag, index } of head.matchAll(EVIDENCE_TAGS)) {
    const before = head.slice(Math.max(0, index - CONTEXT), index);
    const after = head.slice(index + tag.length, index + tag.length + CONTEXT);
    const opens = !tag.startsWith('</');
    if (opens && /\w\s+$/.test(before)) spaced++;
    else if (/\w$/.test(before) && /^\w/.test(after))
      glued += Number(BEGINS_WITH_COMMON_WORD.test(after) || (opens && ENDS_IN_COMMON_WORD.test(before)));
  }
  return glued >= spaced && (glued > 0 || FEDERAL_REGISTER.test(head));
}

const INLINE_TAGS = /(?:<\/?(?:[EIB]|PRTPAGE)(?: [^<>]*)?\/?>)+/g;
const WHOLE_WORD_FONT = new RegExp(WORD_TAG);
/** A space may go after a subscript, as in `CO<E T="52">2</E>emissions`, but not in `H<E T="52">2</E>O`. */
const WORD_AFTER_SIGN = /^[a-z]{2}/;
/** The maximum number of characters to hold back while waiting for a run of tags to end. */
const MAX_HELD_BACK = 4096;
const TAG = /<[^<>]*>?|^[^<>]*>/g;
const SAFE_START = /^[^]*\s/;

/** Puts a space where inline tags stand between two words. It reads ASCII alone, so bytes can be given as Latin-1. */
export class SpaceRestorer {
  private waiting = '';
  private isInSign = false;

  /** Returns the text with its spaces restored, but holds back the end, which may depend on what follows. */
  write(text: string): string {
    const all = this.waiting + text;
    const least = Math.max(0, all.length - MAX_HELD_BACK);
    // White space outside a tag is a safe place to cut.
    const end =
      least +
      (SAFE_START.exec(all.slice(least).replace(TAG, (tag) => '>'.repeat(tag.length)))?.[0].length ?? 0);
    this.waiting = all.slice(end);
    return this.restore(all.slice(0, end));
  }

  end(): string {
    return this.restore(this.waiting);
  }

  private restore(text: string): string {
    return text.replace(INLINE_TAGS, (tags, at: number) => {
      const after = text.slice(at + tags.length, at + tags.length + 2);
      const endsWord = tags.startsWith('</') && (!this.isInSign || WORD_AFTER_SIGN.test(after));
      const lastOpened = tags.match(/<[EIB]\b[^<>]*>/g)?.at(-1);
      if (lastOpened) this.isInSign = !WHOLE_WORD_FONT.test(lastOpened);
      const isBetweenWords = /^\w/.test(after) && /[\w.,;:)]/.test(text[at - 1] ?? '');
      const isBreak = WHOLE_WORD_FONT.test(tags) || (endsWord && !lastOpened);
      return isBetweenWords && isBreak ? `${tags} ` : tags;
    });
  }
}

/**
 * Wraps a parser so that it receives the text with lost spaces restored, if `start` shows that the file has lost them.
 */
export function withSpacesRestored(parser: TextSink, start: string): TextSink {
  if (!hasLostSpaces(start)) return parser;
  const spaces = new SpaceRestorer();
  return {
    write: (text) => parser.write(spaces.write(text)),
    end: () => {
      parser.write(spaces.end());
      parser.end();
    },
  };
}
