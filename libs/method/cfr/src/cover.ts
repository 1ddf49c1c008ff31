import { InputError, type VolumeFormat } from '@regdata/domain';
import { describeContent, rootElement } from '@regdata/formats';
import { isTextOfPdf, looksPrinted, readPrintedCover } from './scan/printed-cover.js';

export interface Cover {
  readonly format: VolumeFormat;
  readonly title: string | undefined;
  readonly year: string | undefined;
  readonly volume?: string | undefined;
  readonly scope?: string | undefined;
  /** The title as other places at the start of the file give it. */
  readonly otherTitles?: Readonly<Record<string, string | undefined>>;
  /** Set for a file that contains less than a title and has no volume cover. */
  readonly isFragment?: boolean;
}

/** Patterns for the most reliable fields on the cover of an annual XML volume. */
const ANNUAL = {
  title: /<TITLENUM\b[^>]*>[^<\d]*(\d+)/,
  year: /<REVISED\b[^>]*>[^<]*?(\d{4})/,
  scope: /<PARTS\b[^>]*>([^<]+)/,
  heading: /<TITLEHD>[^]{0,300}?Title\s+(\d+)[^]*?<\/TITLEHD>/i,
};
const RUNNING_HEAD = /<LRH>\s*(\d+)\s+CFR/;
/** A section number alone on its line. XML with its tags stripped has these in its contents lists and headings. */
const LONE_SECTION_NUMBER = /^[^\S\r\n]*(?:§\s?|Sec\.\s*[\r\n]\s*)\d+[\w-]*\.\d[\w.()-]*[^\S\r\n]*$/m;
/** A line of over 400 characters. GPO's text and printed pages never have one, but XML with its tags stripped does. */
const UNBROKEN_PARAGRAPH = /^[^\S\r\n]*\S(?:\S| (?! )){400}/m;

/** Removes inline tags, so that the number in a page marker is not mistaken for a number on the cover. */
function withoutInlineTags(head: string): string {
  return head.replace(/<PRTPAGE\b[^>]*>|<\?(?!xml)[^>]*>/g, ' ').replace(/<\/?[EIB](?: [^>]*)?>/g, '');
}

/** Whether `head` already has all that {@link readCover} looks for, so that reading more would change nothing. */
export function hasWholeCover(head: string): boolean {
  const whole = withoutInlineTags(head.slice(0, head.lastIndexOf('</') + 1));
  return (
    rootElement(whole) === 'CFRDOC' &&
    [...Object.values(ANNUAL), RUNNING_HEAD].every((pattern) => pattern.test(whole))
  );
}

/** Detects the format, title, year and volume from the start of a file. */
export function readCover(start: string): Cover {
  const head = withoutInlineTags(start);
  const find = (...patterns: RegExp[]): string | undefined =>
    patterns.map((pattern) => pattern.exec(head)?.[1]).find((found) => found !== undefined);
  const root = rootElement(head) ?? '';

  if (root === 'CFRDOC') {
    return {
      format: 'annual-xml',
      title: find(ANNUAL.title),
      otherTitles: { 'first heading': find(ANNUAL.heading), 'running head': find(RUNNING_HEAD) },
      year: find(ANNUAL.year, /<DATE>[^<]*?(\d{4})/, /<AMDDATE>[^<]*?(\d{4})/),
      scope: find(ANNUAL.scope),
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
      isFragment: true,
    };
  }
  if (/^(DLPSTEXTCLASS|ECFR|DIV[1-5])$/.test(root)) {
    // In bulk files DIV1's N is the volume, and the title is in IDNO.
    const title = root === 'DLPSTEXTCLASS' ? /<IDNO[^>]*>\s*(\d+)/ : /<DIV1\b[^>]*\bN="(\d+)"/;
    return {
      format: 'ecfr-xml',
      title: find(title, /<HEAD>\s*Title\s+(\d+)/, /\/title-(\d+)\//),
      otherTitles: { 'first heading': find(/<HEAD>\s*Title\s+(\d+)—/) },
      isFragment: /^DIV[2-5]$/.test(root),
      year: [...head.matchAll(/AMDDATE(?:>|=")[^<"]*?(\d{4})/g)]
        .map((match) => match[1]!)
        .sort()
        .at(-1),
    };
  }
  if (/^(FEDREG|RULE|PRORULE)$/.test(root) || /^[^]{0,600}\[Federal Register\b/.test(head)) {
    throw new InputError('not a CFR volume: it is from the Federal Register, which belongs after --rules');
  }
  if (root === '' && LONE_SECTION_NUMBER.test(head) && UNBROKEN_PARAGRAPH.test(head))
    throw new InputError(
      'it looks like XML with its tags taken out, in which contents lists cannot be told from rules; supply the XML itself',
    );
  if (root === '' && isTextOfPdf(head))
    throw new InputError(
      "it is text that was taken from one of GPO's PDFs, with the columns and headings out of order; supply the PDF itself",
    );
  if (root === '' && looksPrinted(head)) return { format: 'ocr-text', ...readPrintedCover(head) };
  const title = find(/\[Title\s+(\d+)(?:\s+CFR|,\s+Volume)/, /^[^\S\r\n]*TITLE\s+(\d+)(?:--|_|—)/m);
  const hasPartHeading = /^[^\S\r\n]*PART\s+\d[\w-]*?(?:--|_|—)/m.test(head);
  if (/^(html|head|body|pre|R\d\d|)$/i.test(root) && (title !== undefined || hasPartHeading)) {
    return {
      format: 'gpo-text',
      title,
      otherTitles: { 'first heading': find(/^[^\S\r\n]*TITLE\s+(\d+)(?:--|_|—)/m) },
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
