// A small line chart. Its points can be buttons.

import { scaleLinear, scaleLog } from "d3-scale";
import type { JSX } from "preact";
import { paletteColour } from "./palette";
import { useSize } from "./use-size";

const MARGIN = { top: 8, right: 14, bottom: 34, left: 48 };
/** Lines differ by their dashes too, not by colour alone. */
const DASH_PATTERNS = ["", "7 3", "2 3", "9 3 2 3"];
/** A series with more points than this is drawn as a line alone. */
const MAX_DOTS = 60;
/** Values that span this factor get a logarithmic axis, if the chart allows one. */
const LOG_AXIS_RATIO = 8;

export interface Dot {
  x: number;
  y: number;
  label?: string;
  isCurrent?: boolean;
  onPick?: () => void;
}

export interface Series {
  title: string;
  dots: Dot[];
}

function paddedExtent(values: number[]): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const pad = low === high ? Math.abs(low) / 20 || 1 : 0;
  return [low - pad, high + pad];
}

export function Chart({
  series,
  xTitle,
  mayBeLogarithmic,
}: {
  series: Series[];
  xTitle: string;
  mayBeLogarithmic?: boolean;
}): JSX.Element {
  const [{ width, height }, sizeRef] = useSize();
  const allDots = series.flatMap(({ dots }) => dots);
  const xExtent = paddedExtent(allDots.map(({ x }) => x));
  const axisY = height - MARGIN.bottom;
  const isLogarithmic =
    mayBeLogarithmic && xExtent[0] > 0 && xExtent[1] >= LOG_AXIS_RATIO * xExtent[0];
  const x = (isLogarithmic ? scaleLog() : scaleLinear())
    .domain(xExtent)
    .range([MARGIN.left + 8, width - MARGIN.right]);
  const y = scaleLinear(paddedExtent(allDots.map((dot) => dot.y)), [axisY, MARGIN.top]).nice(4);
  const formatY = y.tickFormat(
    4,
    Math.max(...y.domain().map(Math.abs)) >= 10_000 ? "~s" : undefined,
  );
  const isWhole = allDots.every((dot) => Number.isInteger(dot.x));
  const xValues = [...new Set(allDots.map((dot) => dot.x))];
  const xTicks = isLogarithmic
    ? xValues.filter((_, index) => index % Math.ceil((40 * xValues.length) / width) === 0)
    : x.ticks(width / 80).filter((tick) => !isWhole || Number.isInteger(tick));
  const stroke = (index: number) => ({
    stroke: paletteColour(index),
    "stroke-dasharray": DASH_PATTERNS[index % DASH_PATTERNS.length],
  });
  const dot = ({ label, isCurrent, onPick, ...position }: Dot, line: number): JSX.Element => {
    const style = {
      left: `${x(position.x)}px`,
      top: `${y(position.y)}px`,
      color: paletteColour(line),
    };
    const kind = isCurrent ? "dot current" : "dot";
    // Only the first line's dots are tab stops, because every line has a dot for the same run.
    return onPick ? (
      <button
        type="button"
        key={`${line} ${position.x}`}
        class={kind}
        style={style}
        title={label}
        aria-label={label}
        tabIndex={line > 0 ? -1 : 0}
        onClick={onPick}
      />
    ) : (
      <span key={`${line} ${position.x}`} class={kind} style={style} title={label} />
    );
  };
  return (
    <figure class="chart">
      <figcaption class="row parts">
        {series.map(({ title }, index) => (
          <span key={title}>
            {series.length > 1 && (
              <svg width="26" height="8" aria-hidden="true">
                <path d="M0 4h22" {...stroke(index)} />
              </svg>
            )}
            {title}
          </span>
        ))}
      </figcaption>
      <div ref={sizeRef}>
        {width > 0 && (
          <svg
            width={width}
            height={height}
            role="img"
            aria-label={`${series.map(({ title }) => title).join(", ")} by ${xTitle}`}
          >
            {y.ticks(4).map((tick) => (
              <g key={tick} transform={`translate(0 ${y(tick)})`}>
                <line x1={MARGIN.left} x2={width} />
                <text x={MARGIN.left - 4} y={4} text-anchor="end">
                  {formatY(tick)}
                </text>
              </g>
            ))}
            {xTicks.map((tick) => (
              <text key={tick} x={x(tick)} y={axisY + 16} text-anchor="middle">
                {tick}
              </text>
            ))}
            <text x={(width + MARGIN.left) / 2} y={height - 3} text-anchor="middle">
              {xTitle}
            </text>
            {series.map(({ title, dots }, index) => (
              <path
                key={title}
                d={`M${dots.map((point) => `${x(point.x)} ${y(point.y)}`).join("L")}`}
                {...stroke(index)}
              />
            ))}
          </svg>
        )}
        {width > 0 &&
          series.flatMap(({ dots }, line) =>
            dots.length > MAX_DOTS ? [] : dots.map((point) => dot(point, line)),
          )}
      </div>
    </figure>
  );
}
