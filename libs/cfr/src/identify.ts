import {
  FIRST_EDITION_YEAR,
  InputError,
  LAST_EDITION_YEAR,
  type VolumeFormat,
  type VolumeIdentity,
} from '@regdata/domain';
import { type ByteChunks, describeContent, readText, rootElement } from '@regdata/formats';

/** Enough for a cover, even behind the styles of a page saved from a browser. */
const HEAD_LENGTH = 1 << 17;

interface Cover {
  readonly format: VolumeFormat;
  readonly title: string | undefined;
  readonly year: string | undefined;
  readonly volume?: string | undefined;
  readonly scope?: string | undefined;
}

export type FileNameClues = Record<'year' | 'title' | 'volume', number | null>;

/** What GPO's names, such as `CFR-2019-title21-vol4.xml` and `ECFR-title1.xml`, say of a file. */
export function fileNameClues(name: string): FileNameClues {
  const numberAt = (pattern: RegExp): number | null => toNumber(pattern.exec(name)?.[1]);
  return {
    year: numberAt(/CFR-(\d{4})-title/i),
    title: numberAt(/title-?(\d{1,2})(?!\d)/i),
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
): Promise<VolumeIdentity> {
  const clues = fileNameClues(name);
  const cover = readCover(await readText(chunks, HEAD_LENGTH), clues);
  const title = toNumber(cover.title) ?? clues.title;
  if (title === null || title < 1 || title > 50) {
    throw new InputError(
      'it names no CFR title from 1 to 50; name the file as GPO does, like CFR-2019-title21-vol4.xml',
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
    scope: cover.scope?.replace(/\s+/g, ' ').trim() ?? null,
  };
}

function readCover(head: string, clues: FileNameClues): Cover {
  const find = (...patterns: RegExp[]): string | undefined =>
    patterns.map((pattern) => pattern.exec(head)?.[1]).find((found) => found !== undefined);
  const root = rootElement(head) ?? '';

  if (root === 'CFRDOC') {
    return {
      format: 'annual-xml',
      title: find(/<TITLENUM>\D*(\d+)/, /<TITLEHD>[^]{0,300}?Title\s+(\d+)/i, /<LRH>\s*(\d+)\s+CFR/),
      year: find(/<REVISED>[^<]*?(\d{4})/, /<DATE>[^<]*?(\d{4})/, /<AMDDATE>[^<]*?(\d{4})/),
      scope: find(/<PARTS>([^<]+)/),
    };
  }
  if (root === 'CFRGRANULE') {
    const fragment = find(/<\/FDSYS>\s*<(SUBPART|SUBJGRP|SECTION|APPENDIX)>/);
    if (fragment)
      throw new InputError(`it holds only a ${fragment} element of a part; supply whole parts or volumes`);
    return {
      format: 'part-xml',
      title: find(/<CFRTITLE>\s*(\d+)/),
      year: find(/<DATE>\s*(\d{4})/),
      volume: find(/<VOL>\s*(\d+)/),
    };
  }
  if (/^(DLPSTEXTCLASS|ECFR|DIV[1-5])$/.test(root)) {
    // In bulk files DIV1's N is the volume, and the title is in IDNO.
    const title = root === 'DLPSTEXTCLASS' ? /<IDNO[^>]*>\s*(\d+)/ : /<DIV1\b[^>]*\bN="(\d+)"/;
    return {
      format: 'ecfr-xml',
      title: find(title, /<HEAD>\s*Title\s+(\d+)/, /\/title-(\d+)\//),
      year: [...head.matchAll(/AMDDATE(?:>|=")[^<"]*?(\d{4})/g)]
        .map((match) => match[1]!)
        .sort()
        .at(-1),
    };
  }
  if (/^(FEDREG|RULE|PRORULE)$/.test(root) || /^[^]{0,600}\[Federal Register\b/.test(head)) {
    throw new InputError('not a CFR volume: it is from the Federal Register, which belongs after --rules');
  }
  const title = find(/\[Title\s+(\d+)(?:\s+CFR|,\s+Volume)/, /^\s*TITLE\s+(\d+)(?:--|_|—)/m);
  const hasPartHeading = /^\s*PART\s+\d[\w-]*?(?:--|_|—)/m.test(head);
  if (
    /^(html|head|body|pre|R\d\d|)$/i.test(root) &&
    (title !== undefined || (hasPartHeading && clues.title !== null))
  ) {
    return {
      format: 'gpo-text',
      title,
      year: find(
        /\[Code of Federal Regulations[^\]]*?(\d{4}) Edition\]/,
        /Revised as of\s+\w+\.?\s+\d+,\s+(\d{4})/,
      ),
      volume: find(/\[Title\s+\d+,\s+Volume\s+(\d+)/),
      scope: find(/^[ \t]*((?:Parts?|Chapters?) \d.*)\s+Revised as of/m),
    };
  }
  throw new InputError(`not a CFR volume: ${describeContent(head)}`);
}

function toNumber(digits: string | undefined): number | null {
  return digits === undefined ? null : Number(digits);
}
