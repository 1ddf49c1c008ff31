import { haveSameSettings } from '@regdata/cfr';
import { count, listYears, plural } from '@regdata/wording';
import { type PublishedEdition, type YearChange, repairsOf } from '@regdata/workflows';

/** Says which years `add` added, and which it revised and why. */
export function describeChanges(changes: readonly YearChange[]): string[] {
  if (changes.length === 0) return ['No year has changed.'];
  const added = changes.flatMap(({ before, after }) => (before ? [] : after.edition.year));
  return [
    ...(added.length > 0 ? [`Added ${listYears(added)}.`] : []),
    ...changes.flatMap((change) => (change.before ? describeRevision(change, change.before) : [])),
  ];
}

function describeRevision(
  { after, addedVolumes, removedVolumes }: YearChange,
  before: PublishedEdition,
): string {
  const [was, is] = [before.publication.totals, after.publication.totals];
  const causes: [boolean, string][] = [
    [addedVolumes.length > 0, `${plural(addedVolumes.length, 'file')} added`],
    [removedVolumes.length > 0, `${plural(removedVolumes.length, 'file')} replaced or dropped`],
    [!haveSameSettings(before.edition, after.edition), "it now has the other years' model and settings"],
    [
      before.edition.readerVersion !== after.edition.readerVersion,
      "it was read again by this release's readers",
    ],
    [
      repairsOf(before) !== repairsOf(after),
      `smoothing now repairs ${plural(repairsOf(after), 'part')}, not ${count(repairsOf(before))}`,
    ],
  ];
  const reasons = causes.flatMap(([holds, reason]) => (holds ? reason : []));
  const isCountedAlike = was.words === is.words && was.restrictions === is.restrictions;
  const otherwise = isCountedAlike
    ? 'the new files changed its coverage notes, agencies or smoothing notes'
    : 'smoothing now repairs other parts';
  const effect =
    was.restrictions === is.restrictions
      ? `Restrictions stay at ${count(is.restrictions)}.`
      : `Restrictions went from ${count(was.restrictions)} to ${count(is.restrictions)}.`;
  return `Revised ${after.edition.year}: ${reasons.join('; ') || otherwise}. ${effect}`;
}
