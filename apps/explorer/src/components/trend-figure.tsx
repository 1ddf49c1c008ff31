import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { addressOf, navigate } from '../address.js';
import { amount, measureName, signed } from '../wording.js';
import { type Line, type Point, colourOf } from './lines.js';
import { Marks } from './marks.js';
import { Empty } from './states.js';

const YEARS_SHOWN_AT_FIRST = 5;

/** A line chart, and the same values as a table. In both, a year links to what changed in it. */
export function TrendFigure({
  lines,
  valueName = measureName(),
}: {
  lines: readonly Line[];
  valueName?: string;
}): VNode {
  const marks = new Set(lines.flatMap(({ points }) => points.flatMap((point) => point.marks)));
  if (lines.length === 0) return <Empty>No year has a part that matches these choices.</Empty>;
  return (
    <>
      <Chart lines={lines} />
      <ul class="legend">
        {lines.map((line, at) => (
          <li key={line.name}>
            <span class="swatch" style={{ background: colourOf(at) }} /> {line.name}
            <Marks marks={line.marks} />
          </li>
        ))}
        {marks.has('incomplete') && (
          <li>
            <span class="point hollow" /> Incomplete year: some volumes were not supplied
          </li>
        )}
        {marks.has('smoothed') && (
          <li>
            <span class="point diamond" /> Smoothed: an earlier year’s text stands in for some parts
          </li>
        )}
      </ul>
      <YearTable lines={lines} valueName={valueName} />
    </>
  );
}

function explanationOf({ points, explained }: Line, point: Point): string | null {
  const before = points[points.indexOf(point) - 1];
  return before
    ? addressOf(explained.view, { ...explained.parameters, from: before.year, to: point.year })
    : null;
}

function Chart({ lines }: { lines: readonly Line[] }): VNode {
  const element = useRef<HTMLDivElement>(null);
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    const pick = (line: Line, point: Point): void => {
      const address = explanationOf(line, point);
      if (address) navigate(address);
    };
    // The charting library is most of the explorer's download, so it is loaded lazily and the tables do not wait.
    const drawn = import('./draw-lines.js')
      .then(({ drawLines }) => element.current && drawLines(element.current, lines, pick))
      .catch(() => setFailed(true));
    return () => void drawn.then((erase) => erase?.());
  }, [JSON.stringify(lines)]);
  if (hasFailed) return <Empty>The chart could not be drawn. The table below has its values.</Empty>;
  return (
    <div class="chart" ref={element} role="img" aria-label="Line chart of the values in the table below" />
  );
}

function YearTable({ lines, valueName }: { lines: readonly Line[]; valueName: string }): VNode {
  const [showsAll, setShowsAll] = useState(false);
  const years = [...new Set(lines.flatMap(({ points }) => points.map(({ year }) => year)))].sort(
    (a, b) => b - a,
  );
  return (
    <>
      <div class="scroller" role="region" aria-label="Values by year" tabIndex={0}>
        <table class="years">
          <thead>
            <tr>
              <th scope="col">Year</th>
              {lines.flatMap(({ name }) => [
                <th key={name} scope="col" class="number">
                  {lines.length > 1 ? name : valueName}
                </th>,
                <th key={`${name} change`} scope="col" class="number">
                  Change
                </th>,
              ])}
            </tr>
          </thead>
          <tbody>
            {years.slice(0, showsAll ? undefined : YEARS_SHOWN_AT_FIRST).map((year) => (
              <YearRow key={year} year={year} lines={lines} />
            ))}
          </tbody>
        </table>
      </div>
      <p class="note">
        {years.length > 1 && 'Choose a change, or a point in the chart, to see what is behind it. '}
        {years.length > YEARS_SHOWN_AT_FIRST && (
          <button type="button" class="plain" aria-expanded={showsAll} onClick={() => setShowsAll(!showsAll)}>
            {showsAll ? 'Show fewer years' : `Show all ${years.length} years`}
          </button>
        )}
      </p>
    </>
  );
}

function YearRow({ year, lines }: { year: number; lines: readonly Line[] }): VNode {
  const points = lines.map((line) => line.points.find((point) => point.year === year));
  return (
    <tr>
      <th scope="row">
        {year}
        <Marks marks={[...new Set(points.flatMap((point) => point?.marks ?? []))]} />
      </th>
      {lines.flatMap((line, at) => {
        const point = points[at];
        const before = point && line.points[line.points.indexOf(point) - 1];
        return [
          <td key={line.name} class="number">
            {point ? amount(point.value) : 'no data'}
          </td>,
          <td key={`${line.name} change`} class="number">
            {before && (
              <a href={explanationOf(line, point)!}>
                {signed(point.value - before.value)}
                <span class={before.year === year - 1 ? 'unseen' : 'detail'}> since {before.year}</span>
              </a>
            )}
          </td>,
        ];
      })}
    </tr>
  );
}
