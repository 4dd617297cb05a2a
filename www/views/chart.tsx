// A small line chart. Its points can be buttons.

import { scaleLinear, scaleLog } from "d3-scale";
import type { JSX } from "preact";
import { colourOf } from "../paint/palette";
import { useSize } from "./size";

const MARGIN = { top: 8, right: 14, bottom: 34, left: 48 };
/** Lines differ by their dashes too, not by colour alone. */
const DASHES = ["", "7 3", "2 3", "9 3 2 3"];
/** With more, only the line is drawn. */
const MOST_DOTS = 60;
/** Values that span this factor get a logarithmic axis, if the chart allows one. */
const WIDE_SPAN = 8;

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

function span(values: number[]): [number, number] {
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const pad = low === high ? Math.abs(low) / 20 || 1 : 0;
  return [low - pad, high + pad];
}

export function Chart({
  series,
  across,
  mayBeLogarithmic,
}: {
  series: Series[];
  across: string;
  mayBeLogarithmic?: boolean;
}): JSX.Element {
  const [{ width, height }, sized] = useSize();
  const all = series.flatMap(({ dots }) => dots);
  const [xs, floor] = [span(all.map(({ x }) => x)), height - MARGIN.bottom];
  const isLogarithmic = mayBeLogarithmic && xs[0] > 0 && xs[1] >= WIDE_SPAN * xs[0];
  const x = (isLogarithmic ? scaleLog() : scaleLinear())
    .domain(xs)
    .range([MARGIN.left + 8, width - MARGIN.right]);
  const y = scaleLinear(span(all.map((dot) => dot.y)), [floor, MARGIN.top]).nice(4);
  const yText = y.tickFormat(4, Math.max(...y.domain().map(Math.abs)) >= 10_000 ? "~s" : undefined);
  const isWhole = all.every((dot) => Number.isInteger(dot.x));
  const given = [...new Set(all.map((dot) => dot.x))];
  const xTicks = isLogarithmic
    ? given.filter((_, at) => at % Math.ceil((40 * given.length) / width) === 0)
    : x.ticks(width / 80).filter((tick) => !isWhole || Number.isInteger(tick));
  const stroke = (at: number) => ({
    stroke: colourOf(at),
    "stroke-dasharray": DASHES[at % DASHES.length],
  });
  const dot = ({ label, isCurrent, onPick, ...at }: Dot, line: number): JSX.Element => {
    const style = { left: `${x(at.x)}px`, top: `${y(at.y)}px`, color: colourOf(line) };
    const kind = isCurrent ? "dot current" : "dot";
    // Each line has a dot for the same run, and one stop of the keyboard is enough.
    return onPick ? (
      <button
        type="button"
        key={`${line} ${at.x}`}
        class={kind}
        style={style}
        title={label}
        aria-label={label}
        tabIndex={line > 0 ? -1 : 0}
        onClick={onPick}
      />
    ) : (
      <span key={`${line} ${at.x}`} class={kind} style={style} title={label} />
    );
  };
  return (
    <figure class="chart">
      <figcaption class="row parts">
        {series.map(({ title }, at) => (
          <span key={title}>
            {series.length > 1 && (
              <svg width="26" height="8" aria-hidden="true">
                <path d="M0 4h22" {...stroke(at)} />
              </svg>
            )}
            {title}
          </span>
        ))}
      </figcaption>
      <div ref={sized}>
        {width > 0 && (
          <svg
            width={width}
            height={height}
            role="img"
            aria-label={`${series.map(({ title }) => title).join(", ")} by ${across}`}
          >
            {y.ticks(4).map((tick) => (
              <g key={tick} transform={`translate(0 ${y(tick)})`}>
                <line x1={MARGIN.left} x2={width} />
                <text x={MARGIN.left - 4} y={4} text-anchor="end">
                  {yText(tick)}
                </text>
              </g>
            ))}
            {xTicks.map((tick) => (
              <text key={tick} x={x(tick)} y={floor + 16} text-anchor="middle">
                {tick}
              </text>
            ))}
            <text x={(width + MARGIN.left) / 2} y={height - 3} text-anchor="middle">
              {across}
            </text>
            {series.map(({ title, dots }, at) => (
              <path
                key={title}
                d={`M${dots.map((each) => `${x(each.x)} ${y(each.y)}`).join("L")}`}
                {...stroke(at)}
              />
            ))}
          </svg>
        )}
        {width > 0 &&
          series.flatMap(({ dots }, line) =>
            dots.length > MOST_DOTS ? [] : dots.map((each) => dot(each, line)),
          )}
      </div>
    </figure>
  );
}
