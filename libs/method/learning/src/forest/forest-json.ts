import type { Forest } from './forest.js';
import { LeafTable, narrowThreshold } from './tree-parts.js';

/** A forest in a model file of format 1, where each tree has its own leaves: pairs of an output and its share. */
export interface ForestJson extends Pick<Forest, 'outputs' | 'importances'> {
  readonly trees: readonly {
    readonly features: readonly number[];
    readonly thresholds: readonly number[];
    readonly links: readonly number[];
    readonly leaves: readonly (readonly number[])[];
  }[];
}

/** Converts a format 1 forest to the current layout. Its predictions stay exactly the same. */
export function forestFromJson({ outputs, importances, trees: written }: ForestJson): Forest {
  const table = new LeafTable();
  const trees = written.map(({ features, thresholds, links, leaves }) => ({
    features: Int32Array.from(features),
    thresholds: Float32Array.from(thresholds, narrowThreshold),
    links: Int32Array.from(links, (link, node) =>
      features[node]! < 0 ? table.numberOf(leaves[link]!) : link,
    ),
  }));
  return { outputs, importances, trees, leaves: table.finish() };
}
