import { InputError } from '@regdata/domain';
import { bytesOf } from '../bytes-of.js';
import type { Forest } from './forest.js';

/** The part of a forest that is stored as JSON, including the sizes that are needed to read its arrays. */
interface ForestShape extends Pick<Forest, 'outputs' | 'importances'> {
  readonly leaves: number;
  readonly shares: number;
  /** The number of nodes in each tree. */
  readonly nodes: readonly number[];
}

/** A line of JSON with the forests' shapes, and then their arrays, little-endian, as docs/file-formats.md lists them. */
export function encodeForests(forests: readonly Forest[]): Buffer {
  const shapes = forests.map(({ outputs, importances, leaves, trees }): ForestShape => ({
    outputs,
    importances,
    leaves: leaves.starts.length - 1,
    shares: leaves.shares.length,
    nodes: trees.map(({ links }) => links.length),
  }));
  const arrays = forests.flatMap(({ leaves, trees }) => [
    ...[leaves.starts, leaves.outputs, leaves.shares],
    ...trees.flatMap(({ features, thresholds, links }) => [features, thresholds, links]),
  ]);
  return Buffer.concat([Buffer.from(`${JSON.stringify(shapes)}\n`), ...arrays.map(bytesOf)]);
}

export function decodeForests(bytes: Buffer): Forest[] {
  let at = bytes.indexOf('\n') + 1;
  const shapes = JSON.parse(bytes.toString('utf8', 0, at)) as ForestShape[];
  const next = (length: number, width = 4): ArrayBuffer => {
    if (at + length * width > bytes.length)
      throw new InputError('the model file is damaged: a forest is cut short');
    return new Uint8Array(bytes.subarray(at, (at += length * width))).buffer;
  };
  return shapes.map(({ outputs, importances, leaves, shares, nodes }) => ({
    outputs,
    importances,
    leaves: {
      starts: new Int32Array(next(leaves + 1)),
      outputs: new Int32Array(next(shares)),
      shares: new Float64Array(next(shares, 8)),
    },
    trees: nodes.map((length) => ({
      features: new Int32Array(next(length)),
      thresholds: new Float32Array(next(length)),
      links: new Int32Array(next(length)),
    })),
  }));
}
