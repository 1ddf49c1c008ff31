import type { Taxonomy } from '@regdata/domain';
import { IndustryTree } from '@regdata/learning';
import { publicPath, tableRows } from './shared-files.js';

const STEPS = ['2007_to_2012', '2012_to_2017', '2017_to_2022'];
/**
 * A code that splits into more codes than this is dropped. The 2022 list spreads nonstore retailers over all of retail,
 * which says nothing about any one industry.
 */
const MAX_PIECES = 20;
/** An old code maps to a whole group of the new list if at least this share of the group's industries come from it. */
const MIN_COVERED = 0.7;

/** Returns a function that maps a 2007 NAICS code to its 2022 codes, through Census's concordances. */
export async function convertTo2022(from: Taxonomy, to: Taxonomy): Promise<(code: string) => string[]> {
  const steps = await Promise.all(STEPS.map(readStep));
  const [old, current] = [new IndustryTree(from.industries), new IndustryTree(to.industries)];
  const leavesOf = (tree: IndustryTree, place: number): string[] =>
    tree
      .branchOf(place)
      .flatMap((each) => (tree.children[each]!.length === 0 ? tree.industries[each]!.code : []));

  return (code) => {
    const { level } = old.industries[old.placeOf(code)]!;
    const leaves = new Set(
      steps.reduce(
        (codes, step) => codes.flatMap((each) => step.get(each) ?? []),
        leavesOf(old, old.placeOf(code)),
      ),
    );
    const covering = [...leaves].map((leaf) => {
      const isCovered = (place: number): boolean => {
        const own = leavesOf(current, place);
        return own.filter((each) => leaves.has(each)).length >= MIN_COVERED * own.length;
      };
      const path = current.pathOf(current.placeOf(leaf));
      const highest = path.findLast(
        (place) => current.industries[place]!.level >= level && isCovered(place),
      )!;
      return current.industries[highest]!.code;
    });
    return [...new Set(covering)].sort();
  };
}

async function readStep(step: string): Promise<Map<string, string[]>> {
  const pieces = new Map<string, string[]>();
  for (const [from = '', , to = ''] of await tableRows(
    publicPath(`industries/concordances/${step}_NAICS.csv.gz`),
  ))
    if (/^\d{6}$/.test(from)) pieces.set(from, [...(pieces.get(from) ?? []), to]);
  return new Map([...pieces].filter(([, codes]) => codes.length <= MAX_PIECES));
}
