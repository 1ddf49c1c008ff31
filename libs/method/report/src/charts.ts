import type { LevelSummary, GuideSummary } from '@regdata/domain';
import type { EChartsOption, SeriesOption } from 'echarts';
import { BarChart, LineChart } from 'echarts/charts';
import { GridComponent, LegendComponent } from 'echarts/components';
import { init, use } from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { Html, markup } from './html.js';

/** These colours stay distinct under every common kind of colour blindness. The lines also have different symbols. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#444444'];
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'emptyCircle'];
const BINS = 10;

use([BarChart, LineChart, GridComponent, LegendComponent, SVGRenderer]);

function chart(name: string, caption: string, axes: { x: object; y: object }, series: SeriesOption[]): Html {
  const axis = { nameLocation: 'middle', nameGap: 36 } as const;
  const drawing = init(null, null, { renderer: 'svg', ssr: true, width: 520, height: 340 });
  const option: EChartsOption = {
    animation: false,
    color: COLOURS,
    textStyle: { fontFamily: 'sans-serif' },
    legend: { top: 0, data: series.flatMap(({ name: label }) => (label ? [String(label)] : [])) },
    grid: { left: 56, right: 24, top: 40, bottom: 52 },
    xAxis: { ...axis, ...axes.x },
    yAxis: { ...axis, ...axes.y },
    series,
  };
  drawing.setOption(option);
  // ECharts numbers its ids and hover styles with counters that all charts of a process share. They are replaced or
  // removed so that the same report always has the same bytes.
  const svg = drawing
    .renderToSVGString()
    .replace(/<style[^]*?<\/style>| class="[^"]*"/g, '')
    .replace(/\bzr\d+/g, name);
  drawing.dispose();
  return markup`<figure><div role="img" aria-label="${caption}">${new Html(svg)}</div><figcaption>${caption}</figcaption></figure>`;
}

interface Levels<Level> {
  readonly levels: readonly Level[];
  readonly isCustom?: true;
}

function lineByLevel<Level extends { level: number }>(
  { levels, isCustom }: Levels<Level>,
  pointsOf: (level: Level) => (number[] | object)[],
): SeriesOption[] {
  return levels.map((level, at) => ({
    type: 'line',
    name: isCustom ? `Level ${level.level}` : `${level.level} digits`,
    symbol: SYMBOLS[at % SYMBOLS.length]!,
    symbolSize: 6,
    data: pointsOf(level),
  }));
}

export function tuningCharts(summary: GuideSummary): Html[] {
  const { settings } = summary;
  return settings.estimators.map((kind) => {
    const series = lineByLevel(summary, ({ candidates, chosen }) =>
      candidates
        .filter((candidate) => candidate.kind === kind)
        .map(({ parameter, f1 }) => ({
          value: [parameter, f1.mean],
          ...(kind === chosen.kind && parameter === chosen.parameter ? { symbolSize: 14 } : {}),
        })),
    );
    const x = kind === 'logit' ? { type: 'log', name: 'C' } : { type: 'value', name: 'Trees' };
    const caption = `${kind === 'logit' ? 'Lasso logit: F1 against C' : 'Random forest: F1 against the number of trees'}. A large mark is a level's choice.`;
    return chart(kind, caption, { x, y: { name: 'Mean F1', min: 0, max: 1 } }, series);
  });
}

export function distributionChart({ industries }: GuideSummary): Html {
  const histogram = (name: string, scores: number[]): SeriesOption => {
    const bins = scores.map((score) => Math.min(BINS - 1, Math.floor(score * BINS)));
    return {
      type: 'bar',
      name,
      data: Array.from({ length: BINS }, (_none, bin) => bins.filter((each) => each === bin).length),
    };
  };
  const x = {
    type: 'category',
    name: 'F1, from',
    data: Array.from({ length: BINS }, (_none, bin) => (bin / BINS).toFixed(1)),
  };
  return chart(
    'scores',
    'F1 of all trained industries, with and without the matched names in the held-out rules.',
    { x, y: { name: 'Industries', minInterval: 1 } },
    [
      histogram(
        'As published',
        industries.map(({ scores }) => scores.raw.f1.mean),
      ),
      histogram(
        'Names masked',
        industries.flatMap(({ scores }) => scores.maskedF1?.mean ?? []),
      ),
    ],
  );
}

export function calibrationChart(summary: Levels<Pick<LevelSummary, 'level' | 'calibration'>>): Html {
  const series = lineByLevel(summary, ({ calibration }) =>
    calibration
      .filter(({ predictions }) => predictions > 0)
      .map((bin) => [bin.probabilitySum / bin.predictions, bin.positives / bin.predictions]),
  );
  const diagonal: SeriesOption = {
    type: 'line',
    symbol: 'none',
    lineStyle: { color: '#999999', type: 'dashed', width: 1 },
    data: [
      [0, 0],
      [1, 1],
    ],
  };
  const axes = {
    x: { type: 'value', name: 'Predicted probability', min: 0, max: 1 },
    y: { name: 'Share truly positive', min: 0, max: 1 },
  };
  return chart(
    'calibration',
    'Calibration of held-out predictions, in tenths. On the dashed line a probability means what it says.',
    axes,
    [...series, diagonal],
  );
}
