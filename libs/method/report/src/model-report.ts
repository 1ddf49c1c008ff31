import { type GuideSummary, noticeOf } from '@regdata/domain';
import { type AnyModel, type Model, isTermModel } from '@regdata/learning';
import { builtinReport } from './builtin-report.js';
import { calibrationChart, distributionChart, tuningCharts } from './charts.js';
import { GUIDE_RULES } from './guide-scores.js';
import { type Html, markup } from './html.js';
import { reportPage } from './page.js';
import { choiceTable, count, industryTables, labellingTable, medianTable, nameTables } from './tables.js';

export function modelReport(model: AnyModel): string {
  return isTermModel(model) ? builtinReport(model.summary) : guideReport(model);
}

function guideReport(model: Model): string {
  const { summary } = model;
  const { settings, labelling, industries } = summary;
  const passing = industries.filter(({ scores }) => scores.passesFilter).length;
  return reportPage(markup`${warning(summary)}<p>This model was trained on ${count(labelling.trainers)} of ${count(labelling.read)} ${summary.hasGivenLabels ? 'documents' : 'Federal Register rules'} and ${count(summary.bigrams)} bigrams.
Of the ${count(model.taxonomy.industries.length)} ${summary.isCustom ? 'categories' : 'industries'} in ${summary.vintage ? `the ${summary.vintage} NAICS` : 'its list'}, ${count(industries.length)} could be trained
and ${count(passing)} pass the filter. Scores are from ${settings.folds}-fold cross-validation with seed ${settings.seed}.
${summary.hasGivenLabels ? 'The documents came with their labels.' : `Rules were labelled by the industry names${settings.labelByCodes ? ' and NAICS codes' : ''} in them.`}</p>

${summary.isCustom ? markup`<p>A category passes the filter when its normalised F1, less one standard deviation, is above 0.5.</p>` : besideTheGuide(summary)}

<h2>Choice of model</h2>
<p>At each level the kind of model with the top mean F1 wins, at its simplest setting within one standard deviation of that top.
A forest whose smallest size is far behind the logit is grown no further.</p>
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
<p><small>Training set checksum: <code>${summary.trainingSetChecksum}</code></small></p>`);
}

function warning(summary: GuideSummary): Html | string {
  const notice = noticeOf(summary);
  return notice === null ? '' : markup`<p><b>${notice}</b></p>\n`;
}

function besideTheGuide(summary: GuideSummary): Html {
  return markup`<h2>Scores beside the guide's</h2>
<p>This model's figures are <b>bold</b>; <span class="guide">grey</span> ones are from the RegData 3.0 User's Guide (McLaughlin, Sherouse and others, Mercatus Center),
whose model drew on ${count(GUIDE_RULES)} rules. Scores from a much smaller corpus are not comparable with them.
An industry passes the filter when its normalised F1, less one standard deviation, is above 0.5.</p>
${medianTable(summary, 'normalised')}
${medianTable(summary, 'raw')}`;
}
