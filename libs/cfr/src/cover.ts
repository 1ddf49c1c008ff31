import { InputError, type VolumeFormat } from '@regdata/domain';
import { describeContent, rootElement } from '@regdata/formats';
import { looksPrinted, readPrintedCover } from './scan/printed-cover.js';

export interface Cover {
  readonly format: VolumeFormat;
  readonly title: string | undefined;
  readonly year: string | undefined;
  readonly volume?: string | undefined;
  readonly scope?: string | undefined;
}

/** The best places of an annual volume's cover to look in. */
const ANNUAL = { title: /<TITLENUM>\D*(\d+)/, year: /<REVISED>[^<]*?(\d{4})/, scope: /<PARTS>([^<]+)/ };

/** Whether more of the file could not change what {@link readCover} finds in `head`. */
export function hasWholeCover(head: string): boolean {
  const whole = head.slice(0, head.lastIndexOf('<') + 1);
  return rootElement(whole) === 'CFRDOC' && Object.values(ANNUAL).every((pattern) => pattern.test(whole));
}

/** What the start of a file says it is. */
export function readCover(head: string): Cover {
  const find = (...patterns: RegExp[]): string | undefined =>
    patterns.map((pattern) => pattern.exec(head)?.[1]).find((found) => found !== undefined);
  const root = rootElement(head) ?? '';

  if (root === 'CFRDOC') {
    return {
      format: 'annual-xml',
      title: find(ANNUAL.title, /<TITLEHD>[^]{0,300}?Title\s+(\d+)/i, /<LRH>\s*(\d+)\s+CFR/),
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
  if (root === '' && looksPrinted(head)) return { format: 'ocr-text', ...readPrintedCover(head) };
  const title = find(/\[Title\s+(\d+)(?:\s+CFR|,\s+Volume)/, /^[^\S\r\n]*TITLE\s+(\d+)(?:--|_|—)/m);
  const hasPartHeading = /^[^\S\r\n]*PART\s+\d[\w-]*?(?:--|_|—)/m.test(head);
  if (/^(html|head|body|pre|R\d\d|)$/i.test(root) && (title !== undefined || hasPartHeading)) {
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
