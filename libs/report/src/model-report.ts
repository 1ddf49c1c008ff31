import type { ModelSummary } from '@regdata/domain';
import type { Model } from '@regdata/learning';
import { calibrationChart, distributionChart, tuningCharts } from './charts.js';
import { GUIDE_RULES } from './guide-scores.js';
import { Html, markup } from './html.js';
import { choiceTable, count, industryTables, labellingTable, medianTable, nameTables } from './tables.js';

const STYLE = new Html(`
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
h1, h2 { font-family: Georgia, serif; line-height: 1.2 }
h2 { margin-top: 2.5rem; border-top: 2px solid #1c1c1c; padding-top: .6rem }
p { max-width: 46rem }
code { overflow-wrap: anywhere }
.scroll { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; padding-bottom: .3rem }
th, td { padding: .3rem .7rem; border-bottom: 1px solid #ddd; vertical-align: top }
th { border-bottom-color: #1c1c1c; vertical-align: bottom }
.text { text-align: left }
.number { text-align: right }
td.number, .code, .bigram { white-space: nowrap }
.bigram { margin-right: .5rem }
.guide, small, figcaption { color: #666 }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(26rem, 100%), 1fr)); gap: 1.5rem }
figure { margin: 0; max-width: 34rem; font-size: .9rem }
svg { width: 100%; height: auto }
summary { cursor: pointer; padding: .3rem 0; font-weight: 600 }
`);

/** One page, with no script and nothing to fetch. */
export function modelReport(model: Model): string {
  const { summary } = model;
  const { settings, labelling, industries } = summary;
  const passing = industries.filter(({ scores }) => scores.passesFilter).length;
  return markup`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Industry classifier report</title><style>${STYLE}</style></head>
<body>
<h1>Industry classifier report</h1>
<p>This model was trained on ${count(labelling.trainers)} of ${count(labelling.read)} ${summary.hasGivenLabels ? 'documents' : 'Federal Register rules'} and ${count(summary.bigrams)} bigrams.
Of the ${count(model.taxonomy.industries.length)} ${summary.isCustom ? 'categories' : 'industries'} in ${summary.vintage ? `the ${summary.vintage} NAICS` : 'its list'}, ${count(industries.length)} could be trained
and ${count(passing)} pass the filter. Scores are from ${settings.folds}-fold cross-validation with seed ${settings.seed}.
${summary.hasGivenLabels ? 'The documents came with their labels.' : `Rules were labelled by the industry names${settings.labelByCodes ? ' and NAICS codes' : ''} in them.`}</p>

${summary.isCustom ? markup`<p>A category passes the filter when its normalised F1, less one standard deviation, is above 0.5.</p>` : besideTheGuide(summary)}

<h2>Choice of model</h2>
<p>At each level the kind of model with the top mean F1 wins, at its simplest setting within one standard deviation of that top.</p>
${choiceTable(summary)}
<div class="charts">${tuningCharts(summary)}</div>

<h2>How far to trust a probability</h2>
<p>The names that label a rule are among its bigrams too, which flatters F1. The masked F1 shows what a model finds when a text does not name its industry.</p>
<div class="charts">${distributionChart(summary)}${calibrationChart(summary)}</div>

<h2>Labels</h2>
${
  summary.hasGivenLabels
    ? ''
    : markup`${labellingTable(summary)}
<p>A name near the top that rules use in an everyday sense belongs in the blacklist, which now holds: ${settings.blacklist.join(', ') || 'nothing'}.</p>`
}
${nameTables(summary)}

<h2>Industries</h2>
<p>Beside each bigram is its coefficient in a logit, or its share of the fall in impurity in a forest.</p>
${industryTables(model)}
<p><small>Training set checksum: <code>${summary.trainingSetChecksum}</code></small></p>
</body>
</html>
`.markup;
}

function besideTheGuide(summary: ModelSummary): Html {
  return markup`<h2>Scores beside the guide's</h2>
<p>This model's figures are <b>bold</b>; <span class="guide">grey</span> ones are from the RegData 3.0 User's Guide (McLaughlin, Sherouse and others, Mercatus Center),
whose model drew on ${count(GUIDE_RULES)} rules. Scores from a much smaller corpus are not comparable with them.
An industry passes the filter when its normalised F1, less one standard deviation, is above 0.5.</p>
${medianTable(summary, 'normalised')}
${medianTable(summary, 'raw')}`;
}
