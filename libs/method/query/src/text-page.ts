import { type BigramMatch, type Locator, locateBigrams, oneLine } from '@regdata/text';
import type { Run, TextPage } from './answers.js';
import { type Paragraph, type Sentence, markText } from './marked-text.js';
import type { TextQuery } from './parameters.js';

/** The target length of a page. Some parts run to ten million characters, which is too much for a browser at once. */
const PAGE_CHARACTERS = 40_000;

type WeighedBigram = Omit<TextPage['evidence'][number], 'at'>;

/** The evidence behind a model's score for a text. */
export interface PageEvidence {
  readonly bigrams: readonly WeighedBigram[];
  readonly locate?: Locator;
  /** Set when the score is that of one subpart. */
  readonly subpart?: TextPage['subpart'];
}

/**
 * Returns one page of a part as runs of plain text, with restrictions and evidence marked. Returns `null` if the page
 * number is past the last page.
 */
export function textPage(
  text: string,
  terms: readonly string[],
  { bigrams, locate = locateBigrams, subpart }: PageEvidence,
  { page: wanted, at }: Pick<TextQuery, 'page' | 'at'>,
): TextPage | null {
  const pages = pagesOf(markText(text, terms));
  const asked = pages
    .flat()
    .flatMap(({ sentences }) => sentences)
    .findLast(({ start }) => at !== undefined && start <= at);
  const page =
    wanted ?? Math.max(1, pages.findLastIndex(([first]) => asked && first!.start <= asked.start) + 1);
  const paragraphs = pages[page - 1];
  if (!paragraphs) return null;

  const effects = new Map(bigrams.map(({ bigram, effect }) => [bigram, effect]));
  const matches =
    effects.size > 0
      ? [...locate(text, [...effects.keys()])].filter((match) => match.start >= (subpart?.at ?? 0))
      : [];
  const [start, end] = [paragraphs[0]?.start ?? 0, paragraphs.at(-1)?.end ?? 0];
  const onPage = matches.filter((match) => match.end > start && match.start < end);
  return {
    page,
    pages: pages.length,
    paragraphs: paragraphs.map(({ isHeading, sentences }) => ({
      heading: isHeading || undefined,
      sentences: sentences.map((sentence) => ({
        at: sentence.start,
        asked: sentence === asked || undefined,
        runs: runsOf(text, sentence, onPage, effects),
      })),
    })),
    evidence: bigrams.map((each) => ({
      ...each,
      at: matches.find(({ bigram }) => bigram === each.bigram)!.start,
    })),
    ...(subpart && { subpart }),
  };
}

function pagesOf(paragraphs: readonly Paragraph[]): Paragraph[][] {
  const pages: Paragraph[][] = [[]];
  for (const paragraph of paragraphs) {
    const page = pages.at(-1)!;
    const length = paragraph.start - (page[0]?.start ?? paragraph.start);
    // A full page ends at the next heading. If no heading comes, it ends at twice the usual length.
    const isFull = length >= (paragraph.isHeading && !page.at(-1)?.isHeading ? 1 : 2) * PAGE_CHARACTERS;
    if (isFull) pages.push([paragraph]);
    else page.push(paragraph);
  }
  return pages;
}

function runsOf(
  text: string,
  sentence: Sentence,
  matches: readonly BigramMatch[],
  effects: ReadonlyMap<string, number>,
): Run[] {
  const { start, end, restrictions } = sentence;
  const bigrams = matches.filter((match) => match.end > start && match.start < end);
  const edges = [...restrictions, ...bigrams].flatMap((span) => [span.start, span.end]);
  const cuts = [...new Set([start, end, ...edges.filter((edge) => edge > start && edge < end)])].sort(
    (a, b) => a - b,
  );
  return cuts.slice(1).map((to, at) => {
    const from = cuts[at]!;
    const covers = (span: { start: number; end: number }): boolean => span.start <= from && span.end >= to;
    const [strongest] = bigrams
      .filter(covers)
      .map(({ bigram }) => effects.get(bigram)!)
      .sort((a, b) => Math.abs(b) - Math.abs(a));
    return {
      text: oneLine(text, { start: from, end: to }),
      restriction: restrictions.some(covers) || undefined,
      evidence: strongest === undefined ? undefined : strongest > 0 ? 'raises' : 'lowers',
    };
  });
}
