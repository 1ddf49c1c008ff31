import {
  FIRST_EDITION_YEAR,
  InputError,
  LAST_EDITION_YEAR,
  type VolumeIdentity,
  isPrinted,
} from '@regdata/domain';
import { type ByteChunks, readText } from '@regdata/formats';
import { type Cover, hasWholeCover, readCover } from './cover.js';
import { readPrintedCover } from './scan/printed-cover.js';

/** How many characters to search for the cover. It is enough even after the styles of a page saved from a browser. */
const HEAD_LENGTH = 1 << 17;

export type FileNameClues = Record<'year' | 'title' | 'volume', number | null>;

/** The Library of Congress's name for the scan of a part: year, the number of the book in its edition, and title. */
const LIBRARY_NAME = /cfr(\d{4})(\d{3})-T(\d{1,2})(?!\d)/i;
const LIBRARY_PART = /cfr\d{7}-T\d+C\w*P\d/i;

/** What names such as `CFR-2019-title21-vol4.xml`, `ECFR-title1.xml` and `cfr1994077-T24CIP109.pdf` say of a file. */
export function fileNameClues(name: string): FileNameClues {
  const numberAt = (pattern: RegExp): number | null => toNumber(pattern.exec(name)?.[1]);
  return {
    year: numberAt(/CFR-(\d{4})-title/i) ?? numberAt(LIBRARY_NAME),
    title: numberAt(/title-?(\d{1,2})(?!\d)/i) ?? toNumber(LIBRARY_NAME.exec(name)?.[3]),
    volume: numberAt(/title\d+-vol(\d+)/i),
  };
}

/**
 * Recognises a CFR file by its content. The year is `year` if given, else that of GPO's file name, else
 * that of the cover, because an unamended volume is reissued with its old cover.
 */
export async function identifyVolume(
  chunks: ByteChunks,
  name: string,
  year?: number,
  title?: number,
): Promise<VolumeIdentity> {
  return identify(readCover(await readText(chunks, HEAD_LENGTH, hasWholeCover)), name, year, title);
}

/**
 * Identifies a scan. `firstPages` reads its start, and is called only if the file name and the options do not give both
 * the year and the title.
 */
export async function identifyScan(
  firstPages: () => Promise<string>,
  name: string,
  year?: number,
  title?: number,
): Promise<VolumeIdentity> {
  const clues = fileNameClues(name);
  const isKnown = (year ?? clues.year) !== null && (title ?? clues.title) !== null;
  return identify(
    { format: 'scan', ...readPrintedCover(isKnown ? '' : await firstPages()) },
    name,
    year,
    title,
  );
}

function identify(
  cover: Cover,
  name: string,
  year: number | undefined,
  givenTitle: number | undefined,
): VolumeIdentity {
  const clues = fileNameClues(name);
  const named = clues.title ?? givenTitle ?? null;
  // OCR can misread a number, so for printed pages the file name or the given title wins. Other formats take a vote.
  const { title, titleDoubt } = isPrinted(cover.format)
    ? { title: named ?? toNumber(cover.title) }
    : votedTitle({ cover: cover.title, ...cover.otherTitles, name: clues.title?.toString() }, givenTitle);
  const book = LIBRARY_NAME.exec(name)?.[2];
  if (title === null || title < 1 || title > 50) {
    throw new InputError(
      'it names no CFR title from 1 to 50; pass --title, or name the file as GPO does, like CFR-2019-title21-vol4.xml',
    );
  }
  const editionYear = year ?? clues.year ?? toNumber(cover.year);
  if (editionYear === null || editionYear < FIRST_EDITION_YEAR || editionYear > LAST_EDITION_YEAR) {
    throw new InputError('neither its name nor its cover gives the edition year; pass --year');
  }
  const ownYear = clues.year ?? (cover.format === 'part-xml' ? toNumber(cover.year) : null);
  return {
    format: cover.format,
    year: editionYear,
    yearFrom: year !== undefined ? 'option' : clues.year !== null ? 'file name' : 'content',
    title,
    volume: toNumber(cover.volume) ?? clues.volume,
    scope: book === undefined ? (cover.scope?.replace(/\s+/g, ' ').trim() ?? null) : `Book ${Number(book)}`,
    ...(titleDoubt && { titleDoubt }),
    ...(year !== undefined && ownYear !== null && { ownYear }),
    ...((cover.isFragment === true || LIBRARY_PART.test(name)) && { isFragment: true }),
  };
}

/** The title that most places in the file give. In a tie, the first place wins. */
function votedTitle(
  places: Readonly<Record<string, string | undefined>>,
  given: number | undefined,
): { title: number | null; titleDoubt?: string } {
  const votes = Object.entries(places).flatMap(([place, digits]) =>
    digits ? { place, title: Number(digits) } : [],
  );
  const votesFor = (title: number): number => votes.filter((vote) => vote.title === title).length;
  const title = votes.map((vote) => vote.title).sort((a, b) => votesFor(b) - votesFor(a))[0];
  if (title === undefined || votesFor(title) === votes.length) return { title: title ?? given ?? null };
  const said = votes.map((vote) => `its ${vote.place} says ${vote.title}`).join(', ');
  return {
    title,
    titleDoubt: `The file is counted as title ${title}, but does not agree with itself: ${said}.`,
  };
}

function toNumber(digits: string | undefined): number | null {
  return digits === undefined ? null : Number(digits);
}
