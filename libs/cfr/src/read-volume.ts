import type { VolumeFormat } from '@regdata/domain';
import { type ByteChunks, GpoLineReader, type TextSink, XmlBlockReader, parseStream } from '@regdata/formats';
import type { Finding, Report } from './findings.js';
import { GpoVolume } from './gpo-text/gpo-volume.js';
import { XmlVolume } from './xml/xml-volume.js';

/** Streams a volume's parts, each as soon as it is whole, and its agency index. */
export function readVolume(
  chunks: ByteChunks,
  volume: { format: VolumeFormat; title: number },
): AsyncGenerator<Finding, void> {
  const found: Finding[] = [];
  const report: Report = (finding) => found.push(finding);
  const parser =
    volume.format === 'gpo-text'
      ? gpoParser(volume.title, report)
      : new XmlBlockReader(new XmlVolume(volume.title, report));
  return parseStream(chunks, parser, found);
}

function gpoParser(title: number, report: Report): TextSink {
  const volume = new GpoVolume(title, report);
  const lines = new GpoLineReader((line) => volume.line(line));
  return {
    write: (text) => lines.write(text),
    end: () => {
      lines.end();
      volume.end();
    },
  };
}
