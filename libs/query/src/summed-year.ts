import { type Cell, type TrainedIndustry, compareText } from '@regdata/domain';
import type { SeriesRow } from './answers.js';
import type { Scope } from './parameters.js';
import { attributionCells } from './rows.js';
import { isWithin } from './scope.js';
import { type YearIndex, countsIn } from './year-index.js';

export type Grouping = 'total' | 'agency' | 'department';

/** The cells that make one row of a series. */
export interface Group {
  readonly name: string;
  readonly cells: readonly number[];
}

export interface YearFacts extends Pick<YearIndex, 'cells' | 'sums'> {
  readonly year: number;
  /** Years that share a model share this list. */
  readonly industries: readonly TrainedIndustry[];
  readonly complete: boolean;
  readonly incompleteTitles: readonly number[];
}

/** One year's sums, in memory. */
export class SummedYear {
  private readonly groupings = new Map<string, Map<string, Group>>();

  constructor(readonly facts: YearFacts) {}

  /** An unread file whose title is unknown could belong to any. */
  isCompleteFor(titles: readonly number[] | undefined): boolean {
    const { complete, incompleteTitles } = this.facts;
    if (complete || !titles || incompleteTitles.length === 0) return complete;
    return !titles.some((title) => incompleteTitles.includes(title));
  }

  /** In order of name. A group with no part in the scope is left out. */
  groups(grouping: Grouping, scope: Scope, smoothed: boolean): Group[] {
    if (!scope.title && !scope.agency && !scope.department)
      return [...this.whole(grouping, smoothed).values()];
    const named = scope.agency ? 'agency' : scope.department ? 'department' : 'total';
    const candidates = this.whole(named, smoothed);
    const cells = [...new Set(scope.agency ?? scope.department ?? [''])]
      .flatMap((name) => candidates.get(name)?.cells ?? [])
      .filter((cell) => isWithin(scope, this.facts.cells[cell]!));
    return this.grouped(grouping, cells);
  }

  /** All of a row but its year and industry. */
  describe(grouping: Grouping, { cells }: Group): Omit<SeriesRow, 'year' | 'complete'> {
    let [restrictions, words, parts, smoothed] = [0, 0, 0, 0];
    for (const at of cells) {
      const cell = this.facts.cells[at]!;
      restrictions += cell.restrictions;
      words += cell.words;
      parts += cell.parts;
      if (cell.basis === 'smoothed') smoothed += cell.parts;
    }
    const names = namesOf(grouping, this.facts.cells[cells.at(-1)!]!);
    return Object.assign(names, { restrictions, words, parts, smoothed_parts: smoothed });
  }

  /** In millionths. `measure` is 0 for restrictions and 1 for words. */
  weighted(industry: number, { cells }: Group, measure: 0 | 1): number {
    const { sums } = this.facts;
    const first = 2 * industry * this.facts.cells.length + measure;
    let sum = 0;
    for (const cell of cells) sum += sums[first + 2 * cell]!;
    return sum;
  }

  private whole(grouping: Grouping, smoothed: boolean): Map<string, Group> {
    const key = `${grouping} ${String(smoothed)}`;
    let groups = this.groupings.get(key);
    if (!groups) {
      const cells = this.facts.cells.flatMap((cell, at) => (countsIn(cell, smoothed) ? at : []));
      groups = new Map(this.grouped(grouping, cells).map((group) => [group.name, group]));
      this.groupings.set(key, groups);
    }
    return groups;
  }

  private grouped(grouping: Grouping, cells: readonly number[]): Group[] {
    const groups = new Map<string, number[]>();
    for (const cell of cells) {
      const name = grouping === 'total' ? '' : this.facts.cells[cell]![grouping];
      if (!groups.get(name)?.push(cell)) groups.set(name, [cell]);
    }
    return [...groups]
      .map(([name, members]) => ({ name, cells: members }))
      .sort((a, b) => compareText(a.name, b.name));
  }
}

function namesOf(grouping: Grouping, cell: Cell): Partial<SeriesRow> {
  if (grouping !== 'department') return grouping === 'agency' ? attributionCells(cell) : {};
  // Independent agencies are summed under the empty name, and each has an id of its own.
  return { department: cell.department, department_id: cell.department === '' ? null : cell.departmentId };
}
