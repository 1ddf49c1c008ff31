import type { VNode } from 'preact';
import { addressOf, allGiven, picked } from '../address.js';
import { useCatalog } from '../api.js';
import { Controls, MeasureChoice, SmoothingChoice, TitleChoice } from '../components/controls.js';
import { Heading } from '../components/heading.js';
import { Largest, LargestParts, useSummaryLevel } from '../components/ranked-series.js';
import { SeriesPanel, useSeries } from '../components/series-panel.js';
import { scopeName } from '../wording.js';

/** One agency, department or industry over time, or several side by side. */
export function Trend(): VNode {
  const catalog = useCatalog();
  const series = useSeries();
  const level = useSummaryLevel();
  const [industries, agencies, departments] = [
    allGiven('industry'),
    allGiven('agency'),
    allGiven('department'),
  ];
  const most = Math.max(industries.length, agencies.length, departments.length);
  const year = series.asked.answer?.at(-1)?.year;
  const [list, pick, by] =
    industries.length > 0
      ? ['industries', industries, null]
      : ['agencies', [...agencies, ...departments], departments.length > 0 ? 'department' : null];
  const { level: ownLevel, passes_filter } =
    catalog.industries.find(({ naics_code }) => naics_code === industries[0]) ?? {};
  const others = addressOf(list, {
    pick,
    by,
    level: ownLevel,
    filtered: passes_filter === false ? 'false' : null,
    ...picked('title'),
  });
  return (
    <>
      <Heading
        kicker={<a href={others}>← Compare with other {list}</a>}
        title={most > 1 ? `${most} ${by ? 'departments' : list} compared` : scopeName(catalog)}
      />
      <Controls>
        <MeasureChoice />
        <TitleChoice />
        <SmoothingChoice />
      </Controls>
      <SeriesPanel {...series} />
      {year !== undefined && most <= 1 && (
        <div class="side-by-side">
          <LargestParts year={year} />
          {agencies.length === 0 && (
            <Largest
              title="Largest agencies"
              kind="agency"
              by={industries.length > 0 ? 'industry-agency' : 'agency'}
              year={year}
              parameters={{ filtered: 'false' }}
            />
          )}
          {industries.length === 0 && level !== undefined && (
            <Largest
              title="Most regulated industries"
              kind="industry"
              by="industry"
              year={year}
              parameters={{ level }}
            />
          )}
        </div>
      )}
    </>
  );
}
