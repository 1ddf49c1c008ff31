import { InputError, LIMITS } from '@regdata/domain';
import { decodeHTMLStrict } from 'entities';
import { SaxesParser } from 'saxes';
import { type TextSink, composed, tooLong } from './decode.js';

export type Attributes = Readonly<Record<string, string>>;

export interface BlockHandler {
  open(element: string, attributes: Attributes): void;
  /** A paragraph, heading or cell with its white space collapsed, and the element that holds it. */
  block(text: string, element: string): void;
  close(element: string): void;
}

/** Emphasis, accents and page markers: they do not split a word. */
const TRANSPARENT = new Set(['E', 'I', 'B', 'AC', 'PRTPAGE', 'em', 'strong', 'i', 'b', 'sub']);
/** Footnote marks, fractions and breaks: they split a word but not a paragraph. */
const WORD_BREAKS = new Set(['SU', 'FR', 'FTREF', 'LI', 'sup', 'br']);
/** Running heads and graphic ids. */
const TYPESETTING = new Set(['EAR', 'LRH', 'RRH', 'GID', 'MID']);

/** Most blocks have only single spaces, ASCII and a few signs, and one test is quicker than three replacements. */
const NEEDS_CLEANING = /[^ -~§°—–‘’“”]| {2}/;

/** Reads the XML of GPO and the eCFR as a stream of blocks of text. It loads no DTD and no external entity. */
export class XmlBlockReader implements TextSink {
  private readonly parser = new SaxesParser();
  private readonly elements: string[] = [];
  private text = '';
  private started = false;
  private hasWholeDocument = false;
  private ending = false;
  /** Counts inline elements too. */
  private depth = 0;
  private sinceBlock = 0;

  constructor(private readonly handler: BlockHandler) {
    this.parser.ENTITIES = new Proxy({}, { get: (_none, name: string) => namedCharacter(name) });
    this.parser.on('text', (text) => (this.text += text));
    this.parser.on('cdata', (text) => (this.text += text));
    this.parser.on('opentag', (tag) => {
      if (++this.depth > LIMITS.xmlDepth)
        throw new InputError(
          `too deep: at line ${this.parser.line} its XML passes the limit of ${LIMITS.xmlDepth} levels`,
        );
      if (this.isInline(tag.name)) return;
      this.flush();
      this.elements.push(tag.name);
      handler.open(tag.name, tag.attributes);
    });
    this.parser.on('closetag', (tag) => {
      this.depth--;
      if (this.isInline(tag.name)) return;
      this.flush();
      this.elements.pop();
      this.hasWholeDocument ||= this.elements.length === 0;
      handler.close(tag.name);
    });
    this.parser.on('error', (error) => this.fail(error));
  }

  write(text: string): void {
    // White space before the XML declaration is illegal, but editors leave it.
    const content = this.started ? text : text.trimStart();
    this.started ||= content !== '';
    this.sinceBlock += content.length;
    this.parser.write(content);
    if (this.sinceBlock > LIMITS.runCharacters) throw tooLong('paragraph');
  }

  end(): void {
    this.ending = true;
    this.parser.close();
  }

  private isInline(element: string): boolean {
    if (!WORD_BREAKS.has(element)) return TRANSPARENT.has(element);
    this.text += ' ';
    return true;
  }

  private flush(): void {
    const text = this.text.trim();
    const element = this.elements.at(-1);
    this.text = '';
    this.sinceBlock = 0;
    if (text === '' || element === undefined || TYPESETTING.has(element)) return;
    this.handler.block(
      NEEDS_CLEANING.test(text) ? composed(text).replace(/\s{2,}|[^\S ]/g, ' ') : text,
      element,
    );
  }

  private fail(error: Error): void {
    // What lies between a whole document and a second copy of it breaks rules, but holds no text.
    if (this.hasWholeDocument && (this.elements.length === 0 || error.message.includes('only one root')))
      return;
    const { line } = this.parser;
    if (this.ending) {
      const inside = this.elements.length ? ` inside <${this.elements.at(-1)!}>` : '';
      throw new InputError(`cut short: the XML ends at line ${line}${inside}`);
    }
    throw new InputError(`malformed XML at line ${line}: ${error.message.replace(/^\d+:\d+: |\.$/g, '')}`);
  }
}

function namedCharacter(name: string): string | undefined {
  const reference = `&${name};`;
  const character = decodeHTMLStrict(reference);
  return character === reference ? undefined : character;
}
