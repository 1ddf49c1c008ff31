import { InputError } from '@regdata/domain';
import {
  type ByteChunks,
  type TextSink,
  XmlBlockReader,
  describeContent,
  parseStream,
  rootElement,
  withSpacesRestored,
} from '@regdata/formats';
import type { Rule } from './rule.js';
import { TextRule } from './text-rule.js';
import { XmlRules } from './xml-rules.js';

const XML_ROOTS = new Set(['FEDREG', 'RULES', 'PRORULES', 'RULE', 'PRORULE', 'NOTICE', 'PRESDOCU']);
const HEAD_LENGTH = 1 << 16;

/** Streams the proposed and final rules of a Federal Register file: an issue or a single document, in any format. */
export function readRules(chunks: ByteChunks): AsyncGenerator<Rule, void> {
  const found: Rule[] = [];
  let head = '';
  let parser: TextSink | undefined;
  const start = (): TextSink => {
    parser = parserFor(head.slice(0, HEAD_LENGTH), (rule) => found.push(rule));
    parser.write(head);
    return parser;
  };
  const sniffer: TextSink = {
    write: (text) => {
      if (parser) parser.write(text);
      else if ((head += text).length >= HEAD_LENGTH) start();
    },
    end: () => (parser ?? start()).end(),
  };
  return parseStream(chunks, sniffer, found);
}

function parserFor(head: string, report: (rule: Rule) => void): TextSink {
  const root = rootElement(head) ?? '';
  if (XML_ROOTS.has(root)) return withSpacesRestored(new XmlBlockReader(new XmlRules(report)), head);
  if (/(?:^|>)[^\S\r\n]*\[Federal Register\b/m.test(head)) return new TextRule(report);
  const isCfr =
    /^(CFRDOC|CFRGRANULE|ECFR|DLPSTEXTCLASS)$/.test(root) || /\[Code of Federal Regulations/.test(head);
  throw new InputError(
    `not a Federal Register document: ${isCfr ? 'it is CFR, which belongs after --cfr' : describeContent(head)}`,
  );
}
