import type { ModelStatus, Status, YearStatus } from '@regdata/domain';
import { SHORT_ID, describeLetter } from '@regdata/remote';
import { columns, count, plural, printable } from '@regdata/wording';

export function printStatus({ volumes, models, years, deadLetters }: Status): string {
  const header = ['year', 'state', 'volumes split', 'batches counted', 'classified', 'parts', 'restrictions'];
  const failures = [
    ...years.flatMap(({ year, faults }) =>
      faults.map(({ name, cause }) => `${year} cannot be published: ${name}: ${cause}`),
    ),
    ...volumes.faults
      .filter(({ name }) => !years.some(({ faults }) => faults.some((fault) => fault.name === name)))
      .map(({ name, cause }) => `${name}: ${cause}`),
  ];
  const sections = [
    years.length > 0 ? columns([header, ...years.map(yearRow)]) : ['No year has been sealed.'],
    volumes.waiting > 0
      ? [`Waiting to be split: ${count(volumes.waiting)} of ${plural(volumes.submitted, 'volume')}.`]
      : [],
    models.flatMap(modelLines),
    failures.length > 0 ? ['Failures:', ...failures] : [],
    deadLetters.length > 0
      ? [
          `${plural(deadLetters.length, 'dead letter')}, for "regdata replay":`,
          ...deadLetters.map(describeLetter),
        ]
      : [],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join('\n'))
    .join('\n\n');
}

function yearRow({ year, state, modelId, volumes, batches, publication }: YearStatus): string[] {
  const ofBatches = (done: number): string => (batches.total > 0 ? `${done}/${batches.total}` : '-');
  const published = state === 'published' ? publication : null;
  return [
    String(year),
    published?.complete === false ? 'published, incomplete' : state.replaceAll('-', ' '),
    `${volumes.split}/${volumes.total}`,
    ofBatches(batches.measured),
    modelId === null ? '-' : ofBatches(batches.classified),
    ...(published ? [published.totals.parts, published.totals.restrictions].map(count) : ['-', '-']),
  ];
}

function modelLines({ modelId, state, progress, cause, faults }: ModelStatus): string[] {
  const detail = progress ? `${progress.step}, ${progress.done}/${progress.total}` : cause;
  return [
    `Model ${modelId.slice(0, SHORT_ID)}: ${state}${detail === null ? '' : `. ${detail}`}`,
    ...faults.map((fault) => `  ${fault.name}: ${fault.cause}`),
  ];
}
