export { type TextSink, parseStream, readPagedText, readText } from './decode.js';
export { type ByteChunks, headOf } from './decompress.js';
export { GpoLineReader } from './gpo-lines.js';
export { restoreSigns, withoutTypesetting } from './gpo-typesetting.js';
export { linesOfList } from './line-list.js';
export { describeContent, rootElement } from './sniff.js';
export { type TableRow, columnsUnderHeader, delimiterOf, parseTable } from './table.js';
export { type Attributes, type BlockHandler, XmlBlockReader } from './xml-blocks.js';
export { readTable } from './read-table.js';
