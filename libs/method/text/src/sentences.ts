import { type Span, paragraphsOf } from './paragraphs.js';

/**
 * Abbreviations that come before a name or a number in legal text, so that their full stop does not end a sentence. The
 * list is model-labelled.
 */
const ABBREVIATIONS = new Set(
  `admin amdt app approx apr art assn aug ave bldg blvd bull cf ch chap cir cl col comm comp cong ct dec dept dist div doc
  dr ed exec fed feb fig figs ft gen gov hon jan jul jun mar messrs mr mrs ms mt no nos nov oct op ord par para paras pp
  proc prof pt pts pub reg regs rel rep res rev rul sec secs sen sep sept ser sess st stat subch subpt subsec supp treas v
  viz vol vols vs`.split(/\s+/),
);
/** These often end a sentence too, so the next word decides. */
const CLOSING_ABBREVIATIONS = new Set(['al', 'bros', 'co', 'corp', 'etc', 'inc', 'jr', 'ltd', 'seq', 'sr']);
const OPENING_WORDS =
  /^(?:A|All|An|Any|As|Each|Except|For|However|If|In|It|No|Such|That|The|These|They|This|Those|Unless|When|Where)\s/;
/** A stop, closing marks and white space, before something that can begin a sentence. */
const POSSIBLE_END = /([.?!]["'”’)\]]{0,3})\s+(?=["'“‘`([]{0,2}[\p{Lu}\d§]|\([a-z]{1,5}\)[\s(])/gu;
const LAST_WORD = /(?:^|[^\p{L}\d.])([\p{L}\d.]*)$/u;
const LONGEST_ABBREVIATION = 16;

/** The sentences of a text. No sentence crosses a paragraph, so a heading or a list item counts as a sentence. */
export function sentencesOf(text: string, paragraphs: readonly Span[] = paragraphsOf(text)): Span[] {
  const sentences: Span[] = [];
  for (const { start, end } of paragraphs) {
    const paragraph = text.slice(start, end);
    let from = 0;
    for (const { 0: ending, 1: stop, index } of paragraph.matchAll(POSSIBLE_END)) {
      const next = index + ending.length;
      const before = paragraph.slice(Math.max(from, index - LONGEST_ABBREVIATION), index);
      if (stop!.startsWith('.') && !endsSentence(before, paragraph.slice(next, next + 10), from === 0))
        continue;
      sentences.push({ start: start + from, end: start + index + stop!.length });
      from = next;
    }
    sentences.push({ start: start + from, end });
  }
  return sentences;
}

function endsSentence(before: string, after: string, opensParagraph: boolean): boolean {
  const word = LAST_WORD.exec(before)?.[1] ?? '';
  const isDesignator = opensParagraph && word === before && /^(?:[\d.]+|[a-z]|[ivx]+)$/i.test(word);
  if (isDesignator || ABBREVIATIONS.has(word.toLowerCase())) return false;
  const isInitials = /^(?:\p{L}{1,2}\.)+\p{L}$|^\p{Lu}$/u.test(word);
  return isInitials || CLOSING_ABBREVIATIONS.has(word.toLowerCase()) ? OPENING_WORDS.test(after) : true;
}
