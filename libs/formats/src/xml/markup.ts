import { asRunningText } from '../decode.js';
import { type Attributes, TRANSPARENT, TYPESETTING, WORD_BREAKS } from './elements.js';
import { newXmlParser } from './xml-parser.js';

/** A tag, comment, instruction or reference to a character. */
export interface Markup {
  readonly bytes: Uint8Array;
  readonly lineBreaks: number;
  readonly opens: boolean;
  readonly closes: boolean;
  readonly element: string;
  readonly attributes: Attributes;
  readonly isBlock: boolean;
  readonly isTypesetting: boolean;
  /** The character that it adds to the text, if any, as UTF-8. */
  readonly text: Buffer | null;
}

type Piece = Partial<Pick<Markup, 'element' | 'attributes'> & { isEmpty: boolean; text: string }>;

const SLOT_BITS = 14;
const SPACE = Buffer.from(' ');
const LONGEST_KEPT = 200;
const END_TAG = /^<\/([\w.:-]+)>$/;

/** Volumes have few distinct pieces of markup, so the parser reads each alone and it is then known by its bytes. */
const known = new Array<Markup | null>(1 << SLOT_BITS).fill(null);

/** The markup from `start` to the byte `last`, which `source` must have; `null` if it is faulty or of another kind. */
export function markupAt(source: Buffer, start: number, last: number): Markup | null {
  let end = start + 1;
  let hash = 0;
  for (let byte; (byte = source[end++]!) !== last;) hash = Math.imul(hash ^ byte, 0x9e3779b1);
  const slot = hash >>> (32 - SLOT_BITS);
  const kept = known[slot];
  if (kept?.bytes.length === end - start) {
    const { bytes } = kept;
    let same = 0;
    while (same < bytes.length && bytes[same] === source[start + same]) same++;
    if (same === bytes.length) return kept;
  }
  const markup = parse(new Uint8Array(source.subarray(start, end)), source.toString('utf8', start, end));
  if (end - start <= LONGEST_KEPT) known[slot] = markup;
  return markup;
}

function parse(bytes: Uint8Array, spelling: string): Markup | null {
  const source = asRunningText(spelling);
  const ended = END_TAG.exec(source)?.[1];
  const piece = ended === undefined ? parseAlone(source) : { element: ended };
  if (!piece) return null;
  const { element = '', attributes = {}, isEmpty = false, text = '' } = piece;
  if (!/^.?$/su.test(text) || asRunningText(text) !== text) return null;
  return {
    bytes,
    lineBreaks: source.match(/\r\n?|\n/g)?.length ?? 0,
    opens: element !== '' && ended === undefined,
    closes: isEmpty || ended !== undefined,
    // V8 keeps one copy of a property's name, and compares such strings by their address.
    element: Object.keys({ [element]: null })[0]!,
    attributes,
    isBlock: element !== '' && !TRANSPARENT.has(element) && !WORD_BREAKS.has(element),
    isTypesetting: TYPESETTING.has(element),
    text: WORD_BREAKS.has(element) ? SPACE : text === '' ? null : Buffer.from(text),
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
