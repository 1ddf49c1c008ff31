import { InputError } from '@regdata/domain';
import { GpoLineReader, type TextSink, restoreSigns, withoutTypesetting } from '@regdata/formats';
import { type Rule, documentNumberIn } from './rule.js';

const SECTION_OF_ISSUE =
  /^\[(Rules and Regulations|Proposed Rules|Notices|Presidential Documents|Reader Aids|Contents)\]/;
const RULE_SECTIONS = ['Rules and Regulations', 'Proposed Rules'];
const HEADER_LINE = /^(?:\[(?:Federal Register|Pages? |FR Doc|DOCID)|From the Federal Register Online)/;
/** What follows the agency headings of a rule. */
const END_OF_AGENCIES = /^\s*(?:\d+ CFR\b|AGENC(?:Y|IES):|ACTION:|SUMMARY:)/;

/** Reads one Federal Register document from GPO's text or HTML, and reports it if it is a rule. */
export class TextRule implements TextSink {
  private readonly reader = new GpoLineReader((line) => this.readLine(withoutTypesetting(line)));
  private readonly lines: string[] = [];
  private documentNumber: string | null = null;
  private section: string | undefined;
  private isFiled = false;

  constructor(private readonly report: (rule: Rule) => void) {}

  write(text: string): void {
    this.reader.write(text);
  }

  end(): void {
    this.reader.end();
    if (this.section !== undefined && !RULE_SECTIONS.includes(this.section)) return;
    if (!this.isFiled && !this.reader.wasHtml)
      throw new InputError('cut short: the text ends before its closing "[FR Doc. …]" line');
    const text = restoreSigns(this.lines.join('\n'));
    this.report({
      documentNumber: this.documentNumber,
      agencies: agenciesOf(this.lines),
      format: 'text',
      text,
    });
  }

  private readLine(line: string): void {
    if (/^\s*\[?FR Doc/.test(line)) {
      this.documentNumber ??= documentNumberIn(line);
      this.isFiled ||= this.lines.length > 0;
    }
    const section = SECTION_OF_ISSUE.exec(line)?.[1];
    this.section ??= section;
    const isHeader =
      this.lines.length === 0 && (section !== undefined || HEADER_LINE.test(line) || !/\w/.test(line));
    if (!isHeader) this.lines.push(line);
  }
}

/** The headings above the CFR citation, and the "AGENCY:" paragraph. */
function agenciesOf(lines: readonly string[]): string[] {
  const headings = lines.slice(
    0,
    Math.max(
      0,
      lines.findIndex((line) => END_OF_AGENCIES.test(line)),
    ),
  );
  const paragraphs = headings.join('\n').split(/\n\s*\n/);
  const named = /^[^\S\r\n]*AGENC(?:Y|IES):([^]*?)\n\s*\n/m.exec(lines.slice(0, 400).join('\n'))?.[1] ?? '';
  return [...paragraphs, named]
    .map((text) => text.replace(/\s+/g, ' ').trim())
    .filter((text) => /[A-Za-z]/.test(text));
}
