import { asRunningText } from '../decode.js';
import { type Attributes, TRANSPARENT, TYPESETTING, WORD_BREAKS } from './elements.js';
import { newXmlParser } from './xml-parser.js';

/** A tag, comment, processing instruction or character reference. */
export interface Markup {
  readonly opens: boolean;
  readonly closes: boolean;
  readonly element: string;
  readonly attributes: Attributes;
  readonly isBlock: boolean;
  readonly isTypesetting: boolean;
  /** The character that it adds to the text, if any. */
  readonly text: string;
}

type Piece = Partial<Pick<Markup, 'element' | 'attributes' | 'text'> & { isEmpty: boolean }>;

const END_TAG = /^<\/([\w.:-]+)>$/;

/**
 * Parses one piece of markup with the general XML parser. It returns `null` if the markup is malformed, or is of a kind
 * that {@link Markup} does not cover.
 */
export function parseMarkup(spelling: string): Markup | null {
  const source = asRunningText(spelling);
  const ended = END_TAG.exec(source)?.[1];
  const piece = ended === undefined ? parseAlone(source) : { element: ended };
  if (!piece) return null;
  const { element = '', attributes = {}, isEmpty = false, text = '' } = piece;
  if (!/^.?$/su.test(text) || asRunningText(text) !== text) return null;
  return {
    opens: element !== '' && ended === undefined,
    closes: isEmpty || ended !== undefined,
    // Intern the name: V8 keeps one copy of each property name, and compares such strings by address.
    element: Object.keys({ [element]: null })[0]!,
    attributes,
    isBlock: element !== '' && !TRANSPARENT.has(element) && !WORD_BREAKS.has(element),
    isTypesetting: TYPESETTING.has(element),
    text: WORD_BREAKS.has(element) ? ' ' : text,
  };
}

function parseAlone(source: string): Piece | undefined {
  if (/^<(?:\/|!(?!--))/.test(source)) return undefined;
  const parser = newXmlParser().write('<root>');
  const pieces: Piece[] = [];
  const faults: Error[] = [];
  parser.on('opentag', ({ name, attributes, isSelfClosing }) =>
    pieces.push({ element: name, attributes, isEmpty: isSelfClosing }),
  );
  parser.on('text', (text) => pieces.push({ text }));
  parser.on('comment', () => pieces.push({}));
  parser.on('processinginstruction', () => pieces.push({}));
  parser.on('error', (fault) => faults.push(fault));
  // The parser gives text only once a tag follows it.
  parser.write(source.startsWith('&') ? `${source}<end/>` : source);
  return faults.length > 0 ? undefined : pieces[0];
}
