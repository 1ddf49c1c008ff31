import { METRICS, byMetric } from '@regdata/domain';
import { normalise } from '@regdata/learning';
import { expect, it } from 'vitest';
import { markup } from './html.js';
import { GUIDE_SCORES } from './index.js';
import { medianTable } from './tables.js';

// Recall and both AUCs have one baseline for all industries, so a median normalises like a score.
it.each(GUIDE_SCORES)(
  "reproduces the guide's recall and AUC at $level digits, table 2 from table 3",
  ({ raw, normalised }) => {
    const ours = normalise(
      byMetric((metric) => raw[METRICS.indexOf(metric)]),
      0.01,
    );
    // Both tables are rounded to 0.0005, and normalising doubles the error of table 3.
    for (const metric of ['recall', 'roc_auc', 'roc_auc_binary'])
      expect(Math.abs(ours[metric] - normalised[METRICS.indexOf(metric)]), metric).toBeLessThan(0.0015);
  },
);

it('takes medians over the filtered industries of a level', () => {
  const industry = (level, mean, passesFilter) => ({
    level,
    scores: { passesFilter, raw: byMetric(() => ({ mean })) },
  });
  const industries = [
    industry(2, 0.6, true),
    industry(2, 0.9, true),
    industry(2, 0.1, false),
    industry(3, 0.2, true),
  ];
  const cells = medianTable({ industries }, 'raw')
    .markup.replace(/<[^>]+>/g, ' ')
    .replace(/\s+/g, ' ');
  expect(cells).toContain('2 2 15 0.750 0.746');
  expect(cells).toContain('4 0 127 – 0.804');
});

it('escapes values but not markup', () => {
  expect(markup`<p>${['<a href="x">', markup`<b>${'&'}</b>`]}</p>`.markup).toBe(
    '<p>&lt;a href=&quot;x&quot;&gt;<b>&amp;</b></p>',
  );
});
