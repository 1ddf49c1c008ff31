import { type EventData, type Publication, sequenceOf } from '@regdata/domain';
import { downloadPath } from './download-path.js';

/** The data of the `year.published` event for a publication. */
export function announcementOf(
  publication: Publication,
  publicUrl: string | null,
): EventData<'year.published'> {
  const { year, revision, previousRevision, complete, totals, repairedParts } = publication;
  const files = publication.files.map((file) =>
    publicUrl === null ? file : { ...file, url: publicUrl + downloadPath(publication, file.name) },
  );
  return {
    year,
    revision,
    previousRevision,
    sequence: sequenceOf(publication),
    complete,
    totals,
    repairedParts,
    files,
  };
}
