import { InputError, LIMITS } from '@regdata/domain';
import { decodeHTMLStrict } from 'entities';
import { type TextSink, composed, tooLong } from './decode.js';

const HTML_START = /^\s*<(!doctype|!--|\?xml|html|head|body|pre)\b/i;
const LINK_TAGS = /<\/?(?:a|span)(?:\s[^<>]*)?>/gi;
const UNFINISHED_LINK = /<(?:a|span)\s[^<>]*$/i;
const LONGEST_LINK = 2000;

/**
 * Reads GPO's pre-formatted text, bare or inside `<pre>`, as lines without markup. An HTML parser would not work: GPO
 * leaves `<` unescaped, so "x <y and z> w" would lose words.
 */
export class GpoLineReader implements TextSink {
  private partialLine = '';
  private wrappedLink = '';
  private isHtml: boolean | undefined;
  private insidePre = false;

  constructor(private readonly onLine: (line: string) => void) {}

  /**
   * Whether the input was HTML. HTML that ended without an error is known to be complete, but bare text may be
   * truncated.
   */
  get wasHtml(): boolean {
    return this.isHtml === true;
  }

  write(text: string): void {
    if (!/[\r\n]/.test(text)) {
      if ((this.partialLine += text).length > LIMITS.runCharacters) throw tooLong('line');
      return;
    }
    // A carriage return at the very end may be half of a CRLF. The repeats are bounded because a long run of carriage
    // returns would otherwise take quadratic time.
    const lines = (this.partialLine + text).split(/\r{0,8}\n|\r(?!\r{0,7}$)/);
    this.partialLine = lines.pop()!;
    for (const line of lines) this.readLine(line);
  }

  end(): void {
    this.write('\n');
    if (this.insidePre) throw new InputError('cut short: the HTML ends inside <pre>');
    if (this.wrappedLink) this.onLine(this.wrappedLink);
  }

  private readLine(rawLine: string): void {
    if (rawLine.length > LIMITS.runCharacters) throw tooLong('line');
    const line = this.wrappedLink + rawLine;
    this.wrappedLink = line.length < LONGEST_LINK && UNFINISHED_LINK.test(line) ? `${line} ` : '';
    if (this.wrappedLink) return;
    if (line.trim() !== '') this.isHtml ??= HTML_START.test(line);
    if (!this.isHtml) {
      this.onLine(withoutMarkup(line));
      return;
    }
    for (const piece of line.split(/(<\/?pre\b[^>]*>)/i)) {
      if (/^<\/?pre\b/i.test(piece)) this.insidePre = piece[1] !== '/';
      else if (this.insidePre) this.onLine(withoutMarkup(piece));
    }
  }
}

function withoutMarkup(line: string): string {
  return composed(/[<&]/.test(line) ? decodeHTMLStrict(line.replace(LINK_TAGS, '')) : line);
}
