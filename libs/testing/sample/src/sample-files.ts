import { TRADES, type Trade } from './trades.js';
import { NOTICE, type SampleVolume, asAnnualXml, asGpoHtml, asGpoText } from './volume.js';

const EDITIONS = [
  { year: 2021, extension: 'txt', print: asGpoText },
  { year: 2022, extension: 'htm', print: asGpoHtml },
  { year: 2023, extension: 'xml', print: asAnnualXml },
];
const RULES_PER_TRADE = 10;

/** Each year adds a section to every part. */
export function sampleVolume(year: number, title: number): SampleVolume {
  const chapters = TRADES.filter((trade) => trade.title === title).map(
    ({ agency, part, subject, duties }, at) => ({
      numeral: 'I'.repeat(at + 1),
      agency,
      firstPart: at * 100 + 1,
      lastPart: at * 100 + 99,
      parts: [{ part: String(part), subject, sections: duties.slice(0, 4 + year - EDITIONS[0]!.year) }],
    }),
  );
  return { year, title, chapters };
}

function rule(trade: Trade, serial: number): string {
  const duties = trade.duties.filter((_duty, at) => (serial + at) % 3 !== 0);
  return `<RULE><PREAMB><AGENCY>${trade.agency.toUpperCase()}</AGENCY><SUBJECT>${NOTICE}</SUBJECT>
<SUM><P>This rule concerns ${trade.industry}.</P></SUM></PREAMB>
<SUPLINF>${duties.map((duty) => `<P>${duty}</P>`).join('\n')}</SUPLINF>
<FRDOC>[FR Doc. 2020-${trade.part * 100 + serial} Filed 1-1-20; 8:45 am]</FRDOC></RULE>`;
}

/** A small invented corpus that exercises the whole pipeline, as file contents by relative path. */
export function sampleFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const { year, extension, print } of EDITIONS) {
    for (const title of new Set(TRADES.map((trade) => trade.title))) {
      files.set(`cfr/INVENTED-CFR-${year}-title${title}-vol1.${extension}`, print(sampleVolume(year, title)));
    }
  }
  const rules = TRADES.flatMap((trade) =>
    Array.from({ length: RULES_PER_TRADE }, (_none, serial) => rule(trade, serial)),
  );
  files.set('rules/INVENTED-FR-2020-01-02.xml', `<FEDREG><RULES>\n${rules.join('\n')}\n</RULES></FEDREG>\n`);
  files.set(
    'INVENTED-omb-codes.csv',
    `Agency Name,Bureau Name,Agency Code,Bureau Code
Department of Agriculture,Invented Bureau of Crusts,991,10
Department of Agriculture,Invented Office of Foam,991,20
Department of Transportation,Invented Coach Board,992,10
Invented Tide Commission,Invented Tide Commission,993,00
`,
  );
  return files;
}
