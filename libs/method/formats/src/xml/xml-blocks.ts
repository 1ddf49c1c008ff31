import { InputError, LIMITS } from '@regdata/domain';
import { type TextSink, composed, tooLong } from '../decode.js';
import { type BlockHandler, TRANSPARENT, TYPESETTING, WORD_BREAKS } from './elements.js';
import { newXmlParser } from './xml-parser.js';

/** Most blocks have only single spaces, ASCII and a few signs, and one test is quicker than three replacements. */
const NEEDS_CLEANING = /[^ -~§°—–‘’“”]| {2}/;

/** Reads the XML of GPO and the eCFR as a stream of blocks of text. */
export class XmlBlockReader implements TextSink {
  private readonly parser = newXmlParser();
  private readonly elements: string[] = [];
  private text = '';
  private started = false;
  private hasWholeDocument = false;
  private ending = false;
  /** The nesting depth. Unlike `elements`, it includes inline elements. */
  private depth = 0;
  private sinceBlock = 0;
  private isSkipping = false;

  constructor(private readonly handler: BlockHandler) {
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
      if (!this.isSkipping) handler.open(tag.name, tag.attributes);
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

  get hasRoot(): boolean {
    return this.depth > 0 || this.hasWholeDocument;
  }

  /** The name of the root, if it is the only open element and the document is XML 1.0. */
  get plainRoot(): string | undefined {
    return this.depth === 1 && (this.parser.xmlDecl.version ?? '1.0') === '1.0'
      ? this.elements[0]
      : undefined;
  }

  /** Resumes parsing after text that another reader has consumed, and in which `openElements` were left open. */
  skip(openElements: readonly string[], lineBreaks: number): void {
    this.isSkipping = true;
    for (const element of openElements) this.parser.write(`<${element}>`);
    this.isSkipping = false;
    this.parser.line += lineBreaks;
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
    if (this.text.length > LIMITS.runCharacters) throw tooLong('paragraph');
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
    // Some files contain their document twice. That is not well-formed XML, but the errors between the two copies lose
    // no text, so they are ignored.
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
