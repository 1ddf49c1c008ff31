import type { Provenance } from '@regdata/dataset';
import { type CoverageStatus, NAICS_LEVELS } from '@regdata/domain';
import type { Dataset } from '@regdata/publisher';

const format = (count: number): string => count.toLocaleString('en-US');
const plural = (count: number, noun: string): string => `${format(count)} ${noun}${count === 1 ? '' : 's'}`;

/** What a build says when it is done. */
export function summarise(dataset: Dataset, out: string, removed: readonly string[]): string {
  const lines = [...yearTable(dataset), '', ...modelLines(dataset), ...coverageLines(dataset)];
  if (removed.length > 0)
    lines.push(
      `Removed ${plural(removed.length, 'industry file')} of the earlier dataset, which would not match this one.`,
    );
  return [...lines, `Wrote ${plural(dataset.files.length + 1, 'file')} to ${out}`].join('\n');
}

function yearTable({ years }: Provenance): string[] {
  const rows = [
    ['year', 'files', 'parts', 'words', 'restrictions'],
    ...years.map(({ edition, publication: { year, totals } }) => [
      String(year),
      ...[edition.volumes.length, totals.parts, totals.words, totals.restrictions].map(format),
    ]),
  ];
  const widths = rows[0]!.map((_heading, column) => Math.max(...rows.map((row) => row[column]!.length)));
  return rows.map((row, at) => {
    const mark = at > 0 && !years[at - 1]!.publication.complete ? '  incomplete' : '';
    return row.map((cell, column) => cell.padStart(widths[column]!)).join('  ') + mark;
  });
}

function modelLines({ training }: Provenance): string[] {
  if (!training)
    return ['No --rules were given, so there is no classifier and the industry files were not written.'];
  const { model, request } = training;
  const byLevel = NAICS_LEVELS.map((level) =>
    format(model.industries.filter((industry) => industry.level === level).length),
  );
  return [
    ...(request.taxonomySource
      ? []
      : ['No --naics list was given, so the packaged 2017 NAICS list was used.']),
    `The classifier was trained on ${format(model.labelling.trainers)} of ${plural(model.labelling.read, 'rule')}. Industries at 2 to 6 digits: ${byLevel.join(', ')}.`,
  ];
}

function coverageLines({ coverage, omb, years }: Dataset): string[] {
  const rows = (status: CoverageStatus): number => coverage.filter((row) => row.status === status).length;
  const findings: [number, string, string][] = [
    [rows('unread'), 'file', 'unread'],
    [rows('duplicate'), 'file', 'supplied twice and counted once'],
    [rows('missing'), 'gap', 'where a title or volume is missing'],
    [rows('no_agency'), 'part', 'with no agency'],
    [omb ? rows('no_agency_id') : 0, 'part', 'with no agency id'],
  ];
  const listed = findings
    .filter(([count]) => count > 0)
    .map(([count, noun, state]) => `${plural(count, noun)} ${state}`);
  const guessed = years
    .flatMap(({ edition }) => edition.volumes)
    .filter(({ yearFrom, format }) => yearFrom === 'content' && format !== 'part-xml');
  return [
    ...(omb ? [] : ['No --omb list was given, so agency_id and department_id are empty.']),
    ...(guessed.length > 0
      ? [
          `The year of ${plural(guessed.length, 'file')} is the date of the last revision, which can be older than the edition; --year sets it.`,
        ]
      : []),
    ...(listed.length > 0 ? [`coverage.csv lists ${listed.join('; ')}.`] : []),
  ];
}
