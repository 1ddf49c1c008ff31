/** A CFR volume in outline, which can be printed in each of the formats that we read. */
export interface SampleVolume {
  readonly year: number;
  readonly title: number;
  readonly chapters: readonly SampleChapter[];
}

export interface SampleChapter {
  readonly numeral: string;
  readonly agency: string;
  readonly firstPart: number;
  readonly lastPart: number;
  readonly parts: readonly SamplePart[];
}

export interface SamplePart {
  readonly part: string;
  readonly subject: string;
  /** The text of each section. */
  readonly sections: readonly string[];
}

export const NOTICE = 'INVENTED SAMPLE: this is not law, and no agency wrote it.';
const AUTHORITY = 'None. This part is invented.';

function escaped(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}

function each<Item>(items: readonly Item[], print: (item: Item, number: number) => string): string {
  return items.map((item, at) => print(item, at + 1)).join('\n');
}

export function asAnnualXml({ year, title, chapters }: SampleVolume): string {
  const part = ({ part: number, subject, sections }: SamplePart): string => `<PART>
<EAR>Pt. ${number}</EAR><HD SOURCE="HED">PART ${number}—${subject}</HD>
<CONTENTS><SECHD>Sec.</SECHD>
${each(sections, (_text, at) => `<SECTNO>${number}.${at}</SECTNO><SUBJECT>Duty ${at}.</SUBJECT>`)}
</CONTENTS>
<AUTH><HD SOURCE="HED">Authority:</HD><P>${AUTHORITY}</P></AUTH>
${each(sections, (text, at) => `<SECTION><SECTNO>§ ${number}.${at}</SECTNO><SUBJECT>Duty ${at}.</SUBJECT><P>${escaped(text)}</P></SECTION>`)}
</PART>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<CFRDOC>
<FMTR><TITLEPG><TITLENUM>Title ${title}</TITLENUM><SUBJECT>${NOTICE}</SUBJECT><REVISED>Revised as of January 1, ${year}</REVISED></TITLEPG></FMTR>
<TITLE>
${each(chapters, (chapter) => `<CHAPTER><TOC><TOCHD><HD SOURCE="HED">CHAPTER ${chapter.numeral}—${chapter.agency.toUpperCase()}</HD></TOCHD></TOC>\n${each(chapter.parts, part)}\n</CHAPTER>`)}
</TITLE>
<BMTR><TOCTAC><REV>(Revised as of January 1, ${year})</REV><TITLENO><HD SOURCE="HED">Title ${title}—Invented</HD>
${each(chapters, (chapter) => `<CHAPNO>${chapter.numeral}</CHAPNO><SUBJECT>${chapter.agency} (Parts ${chapter.firstPart}—${chapter.lastPart})</SUBJECT>`)}
</TITLENO></TOCTAC></BMTR>
</CFRDOC>
`;
}

export function asEcfrXml({ year, title, chapters }: SampleVolume): string {
  const part = ({ part: number, subject, sections }: SamplePart): string => `<DIV5 N="${number}" TYPE="PART">
<HEAD>PART ${number}—${subject}</HEAD>
<AUTH><HED>Authority:</HED><PSPACE>${AUTHORITY}</PSPACE></AUTH>
${each(sections, (text, at) => `<DIV8 N="${number}.${at}" TYPE="SECTION"><HEAD>§ ${number}.${at}   Duty ${at}.</HEAD><P>${escaped(text)}</P></DIV8>`)}
</DIV5>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<ECFR><AMDDATE>Jan. 1, ${year}</AMDDATE>
<DIV1 N="${title}" TYPE="TITLE"><HEAD>Title ${title}—${NOTICE}</HEAD>
${each(chapters, (chapter) => `<DIV3 N="${chapter.numeral}" TYPE="CHAPTER"><HEAD>CHAPTER ${chapter.numeral}—${chapter.agency.toUpperCase()}</HEAD>\n${each(chapter.parts, part)}\n</DIV3>`)}
</DIV1></ECFR>
`;
}

export function asGpoText({ year, title, chapters }: SampleVolume): string {
  const wrapped = (text: string): string => `    ${text}`.replace(/(.{1,72})(?: |$)/g, '$1 \n');
  const part = ({
    part: number,
    subject,
    sections,
  }: SamplePart): string => `PART ${number}_${subject}--Table of Contents

Sec.
${each(sections, (_text, at) => `${number}.${at} Duty ${at}.`)}

    Authority: ${AUTHORITY}

${each(sections, (text, at) => `Sec.  ${number}.${at}  Duty ${at}.\n\n${wrapped(text)}\n[[Page ${at}]]\n`)}`;
  return `[Title ${title} CFR ]
[Code of Federal Regulations (annual edition) - January 1, ${year} Edition]

${NOTICE}

  Finding Aids:

${each(chapters, (chapter) => `CHAPTER ${chapter.numeral}--${chapter.agency.toUpperCase()}\n\nPart${' '.repeat(64)}Page\n\n${each(chapter.parts, part)}`)}
                              FINDING AIDS

                    Table of CFR Titles and Chapters

                      (Revised as of January 1, ${year})

                      Title ${title}--Invented

${each(chapters, (chapter) => `${chapter.numeral.padStart(10)}  ${chapter.agency}\n                (Parts ${chapter.firstPart}--${chapter.lastPart})`)}
`;
}

export function asGpoHtml(volume: SampleVolume): string {
  return `<html><head><title>${NOTICE}</title></head><body><pre>\n${escaped(asGpoText(volume))}</pre></body></html>\n`;
}
