import {
  type Counts,
  type CoverageRow,
  type PartPiece,
  type SplitVolume,
  type Volume,
  comparePartNumbers,
  restrictionsOf,
} from '@regdata/domain';
import { isSamePart } from '../headings.js';

type Stake = Pick<CoverageRow, 'words' | 'restrictions'>;
type Row = Pick<CoverageRow, 'status' | 'part' | 'detail'> & Stake;

/** Such as "Parts 1 to 99", "Part 63 (§§ 63.1 to 63.599)" and "Parts 1900 to § 1910.999". */
const PART_RANGE =
  /^Parts? (\d+)[a-z]?(?: \([^)]*\))?(?: (?:to|through) (?:Parts? |§ ?)?(\d+|End))?(?=$|[\s.a-z])/i;

/**
 * The coverage rows for a volume's inconsistencies, with the words and restrictions affected. `pieces` are the volume's
 * pieces without reprints.
 */
export function selfCheckRows(
  volume: Volume,
  { remarks = [] }: SplitVolume,
  pieces: readonly PartPiece[],
): Row[] {
  const stakeIn = (part: string | undefined): Stake => {
    const own = pieces.filter((piece) => part === undefined || isSamePart(piece.part, part));
    return own.length > 0 ? stakeOf(own.flatMap(({ segment }) => segment.counts ?? [])) : {};
  };
  const doubts = [
    ...(volume.titleDoubt ? [{ detail: volume.titleDoubt, ...stakeIn(undefined) }] : []),
    ...pieces
      .filter(({ part }) => isOutside(volume.scope, part))
      .map(({ part }) => ({ part, detail: `The cover says ${volume.scope!}.`, ...stakeIn(part) })),
  ];
  return [
    ...doubts.map((doubt): Row => ({ status: 'disagreement', ...doubt })),
    ...remarks.map(({ counts, ...remark }) => ({
      ...remark,
      ...(counts ? stakeOf([counts]) : stakeIn(remark.part)),
    })),
  ];
}

/**
 * The coverage row for a part's text that is not yet in force, if it has any. The percentages are of the whole part,
 * which may span several volumes.
 */
export function pendingRow(pieces: readonly PartPiece[]): Omit<Row, 'part'> | null {
  const pending = stakeOf(pieces.flatMap((piece) => piece.pending ?? []));
  if (pending.words === 0) return null;
  const all = stakeOf(pieces.flatMap(({ segment }) => segment.counts ?? []));
  const percent = (field: keyof Stake): string =>
    `${((100 * pending[field]) / Math.max(all[field], 1)).toFixed(1)}%`;
  const detail = `Effective-date notes reprint text that is not yet in force. It is counted, and has ${percent('words')} of the part's words and ${percent('restrictions')} of its restrictions.`;
  return { status: 'not_in_force', detail, ...pending };
}

function stakeOf(counts: readonly Counts[]): Required<Stake> {
  return {
    words: counts.reduce((sum, { words }) => sum + words, 0),
    restrictions: counts.reduce((sum, each) => sum + restrictionsOf(each), 0),
  };
}

function isOutside(scope: string | null, part: string): boolean {
  const [, first, last = first] = PART_RANGE.exec(scope ?? '') ?? [];
  if (first === undefined || /,| and /.test(scope!)) return false;
  const number = String(parseInt(part, 10));
  return (
    comparePartNumbers(number, first) < 0 || (!/end/i.test(last!) && comparePartNumbers(number, last!) > 0)
  );
}
