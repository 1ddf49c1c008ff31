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
  /** Set for a file that holds less than a title, and has no volume's cover. */
  readonly isFragment?: boolean;
}

/** The best places of an annual volume's cover to look in. */
const ANNUAL = {
  title: /<TITLENUM\b[^>]*>[^<\d]*(\d+)/,
  year: /<REVISED\b[^>]*>[^<]*?(\d{4})/,
  scope: /<PARTS\b[^>]*>([^<]+)/,
  heading: /<TITLEHD>[^]{0,300}?Title\s+(\d+)[^]*?<\/TITLEHD>/i,
};
const RUNNING_HEAD = /<LRH>\s*(\d+)\s+CFR/;
/** A contents list or heading of XML whose tags were taken out has each section's number on a line of its own. */
const LONE_SECTION_NUMBER = /^[^\S\r\n]*(?:§\s?|Sec\.\s*[\r\n]\s*)\d+[\w-]*\.\d[\w.()-]*[^\S\r\n]*$/m;
/** Neither GPO's text nor a printed page has so long a line. */
const UNBROKEN_PARAGRAPH = /^[^\S\r\n]*\S(?:\S| (?! )){400}/m;

/** A page marker has a number of its own, which must not be taken for the cover's. */
function withoutInlineTags(head: string): string {
  return head.replace(/<PRTPAGE\b[^>]*>|<\?(?!xml)[^>]*>/g, ' ').replace(/<\/?[EIB](?: [^>]*)?>/g, '');
}

/** Whether more of the file could not change what {@link readCover} finds in `head`. */
export function hasWholeCover(head: string): boolean {
  const whole = withoutInlineTags(head.slice(0, head.lastIndexOf('</') + 1));
  return (
    rootElement(whole) === 'CFRDOC' &&
    [...Object.values(ANNUAL), RUNNING_HEAD].every((pattern) => pattern.test(whole))
  );
}

/** What the start of a file says it is. */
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
