import { decodeHTMLStrict } from 'entities';
import { SaxesParser } from 'saxes';

/** Creates an XML parser that knows HTML's named entities, and loads no DTD and no external entity. */
export function newXmlParser(): SaxesParser {
  const parser = new SaxesParser();
  parser.ENTITIES = new Proxy({}, { get: (_none, name: string) => namedCharacter(name) });
  return parser;
}

function namedCharacter(name: string): string | undefined {
  const reference = `&${name};`;
  const character = decodeHTMLStrict(reference);
  return character === reference ? undefined : character;
}
