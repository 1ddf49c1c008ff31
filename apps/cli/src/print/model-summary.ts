import { type Training, selectIndustries } from '@regdata/dataset';
import {
  BUILTIN_NOTICE,
  type BuiltinSummary,
  type GuideSummary,
  NAICS_LEVELS,
  type TrainingRequest,
  type TrainingSize,
  noticeOf,
} from '@regdata/domain';
import { columns, count, plural } from '@regdata/wording';

const NAMES_SHOWN = 5;

export function describeSize({ trainers, bigrams, classes, labelSets }: TrainingSize): string {
  const found = `${plural(trainers, 'trainer')}, ${plural(bigrams, 'bigram')} and ${count(classes)} ${classes === 1 ? 'class' : 'classes'}`;
  return `Found ${found}, with ${plural(labelSets, 'distinct label set')} to fit.`;
}

/** The summary of a model that `train` and `build` print. */
export function describeModel({ model, request }: Training): string[] {
  if (model.builtin) return describeBuiltin(model);
  const notice = noticeOf(model);
  const advice = model.isCustom
    ? ''
    : ' "regdata evaluate" can test it, and --model builtin needs no training.';
  return [...describeTrained(model, request), ...(notice === null ? [] : [`Warning: ${notice}${advice}`])];
}

function describeBuiltin(model: BuiltinSummary): string[] {
  const rows = NAICS_LEVELS.map((level) => [
    String(level),
    ...[false, true].map((isFiltered) =>
      count(selectIndustries(model.industries, { level, isFiltered }).length),
    ),
  ]);
  return [
    ...columns([['digits', 'industries', 'pass filter'], ...rows]),
    '',
    `Industries were scored by the model "${model.builtin.name}", in the ${String(model.vintage)} NAICS.`,
    BUILTIN_NOTICE,
  ];
}

function describeTrained(model: GuideSummary, request: TrainingRequest): string[] {
  const { labelling, levels, industries, names } = model;
  const table = levels.map(({ level, chosen, candidates }) => {
    const { f1 } = candidates.find(
      ({ kind, parameter }) => kind === chosen.kind && parameter === chosen.parameter,
    )!;
    const estimator =
      chosen.kind === 'logit' ? `logit, C ${chosen.parameter}` : `forest, ${chosen.parameter} trees`;
    return [
      String(level),
      estimator,
      f1.mean.toFixed(3),
      count(selectIndustries(industries, { level, isFiltered: false }).length),
      count(selectIndustries(industries, { level, isFiltered: true }).length),
    ];
  });
  return [
    ...columns([
      [
        model.isCustom ? 'level' : 'digits',
        'model',
        'mean F1',
        model.isCustom ? 'categories' : 'industries',
        'pass filter',
      ],
      ...table,
    ]),
    '',
    model.hasGivenLabels
      ? `Trained on ${plural(labelling.trainers, 'labelled document')}. Dropped: ${plural(labelling.duplicates, 'duplicate')}.`
      : `Trained on ${count(labelling.trainers)} of ${plural(labelling.read, 'rule')}. Dropped: ${plural(labelling.duplicates, 'duplicate')}, ` +
        `${count(labelling.excludedAgencies)} of excluded agencies, ${count(labelling.unmatched)} naming no industry, ${count(labelling.tooManyNames)} naming too many.`,
    `Most labels came from: ${names
      .slice(0, NAMES_SHOWN)
      .map(({ name, trainers }) => `${name} (${count(trainers)})`)
      .join(', ')}.`,
    ...(model.isCustom && model.untrained.length > 0
      ? [
          `Too few trainers for: ${model.untrained
            .slice(0, NAMES_SHOWN)
            .map(({ code }) => code)
            .join(', ')}${model.untrained.length > NAMES_SHOWN ? ' and others' : ''}.`,
        ]
      : []),
    ...('rules' in request && !request.taxonomySource && !model.isCustom
      ? ['No --naics list was given, so the packaged 2017 NAICS list was used.']
      : []),
    ...(industries.some(({ scores }) => scores.passesFilter)
      ? []
      : ['No industry passes the filter, so only the unfiltered files have rows.']),
  ];
}
