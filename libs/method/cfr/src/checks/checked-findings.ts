import { type Finding, type ListedPart, type Remark, disagreement } from '../findings.js';
import { checkPart } from './part-checks.js';
import { withoutRepeats } from './repeats.js';

/**
 * Checks a reader's findings against the volume's own contents lists and lists of parts, in any format, and adds a
 * remark for each disagreement.
 */
export async function* checkedFindings(
  findings: AsyncIterable<Finding>,
  title: number,
): AsyncGenerator<Finding, void> {
  const chapters = new Map<string, { part: string; chapter: string }>();
  const listed: ListedPart[] = [];
  for await (const finding of findings) {
    if (finding.kind === 'part list') listed.push(...finding.parts);
    else if (finding.kind !== 'part') yield finding;
    else {
      const { part, division } = finding;
      const single = withoutRepeats(finding);
      if (single)
        yield { kind: 'note', part, detail: 'Text that is printed twice, word for word, is counted once.' };
      chapters.set(part.toLowerCase(), { part, chapter: division?.label ?? '' });
      yield single ?? finding;
      yield* checkPart(single ?? finding, title);
    }
  }
  yield* checkPartLists(listed, chapters);
}

function checkPartLists(
  listed: readonly ListedPart[],
  found: ReadonlyMap<string, { part: string; chapter: string }>,
): Remark[] {
  const names = new Set(listed.map(({ part }) => part.toLowerCase()));
  const hasList = new Set(listed.map(({ chapter }) => chapter));
  const absent = listed.filter(({ part, isReserved }) => !isReserved && !found.has(part.toLowerCase()));
  const unlisted = [...found].filter(([key, { chapter }]) => hasList.has(chapter) && !names.has(key));
  return [
    ...[...new Set(absent.map(({ part }) => part))].map((part) =>
      disagreement(part, "Its chapter's list names this part, but the volume lacks it."),
    ),
    ...unlisted.map(([, { part }]) => disagreement(part, "Its chapter's list does not name this part.")),
  ];
}
