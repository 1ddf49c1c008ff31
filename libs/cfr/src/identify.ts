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

/** Enough for a cover, even behind the styles of a page saved from a browser. */
const HEAD_LENGTH = 1 << 17;

export type FileNameClues = Record<'year' | 'title' | 'volume', number | null>;

/** The Library of Congress's name for the scan of a part: year, the number of the book in its edition, and title. */
const LIBRARY_NAME = /cfr(\d{4})(\d{3})-T(\d{1,2})(?!\d)/i;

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

/** `firstPages` reads the start of the scan, and is called only if the name and the options leave something open. */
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
  // OCR can misread a number, and markup cannot.
  const title = isPrinted(cover.format) ? (named ?? toNumber(cover.title)) : (toNumber(cover.title) ?? named);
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
  return {
    format: cover.format,
    year: editionYear,
    yearFrom: year !== undefined ? 'option' : clues.year !== null ? 'file name' : 'content',
    title,
    volume: toNumber(cover.volume) ?? clues.volume,
    scope: book === undefined ? (cover.scope?.replace(/\s+/g, ' ').trim() ?? null) : `Book ${Number(book)}`,
  };
}

function toNumber(digits: string | undefined): number | null {
  return digits === undefined ? null : Number(digits);
}
