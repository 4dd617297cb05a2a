// Runs the method over a range of one parameter, and plots the scores.

import type { Param } from "coterie-wasm";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted, twoPlaces } from "../format";
import { openRun } from "../runs";
import { sweep, swept } from "../series";
import { currentMethod, settings } from "../settings";
import { type KeptRun, run, runs } from "../state";
import { Chart, type Series } from "./chart";
import { RANKED, scoreOf } from "./run-table";

const STEPS = 7;
const MOST_STEPS = 50;
/** The range that is offered reaches so far to either side of the value. */
const REACH = 4;

type Numeric = Param & { accepts: { kind: "number" } };

const tidy = (value: number, isWhole: boolean): number =>
  isWhole ? Math.round(value) : Number(value.toPrecision(2));

function rangeAround({
  name,
  default: usual,
  accepts: { min, max, whole },
}: Numeric): [number, number] {
  if (max === 1) return [min, max];
  const known = [
    settings.value[name],
    run.value?.chosen[name],
    usual,
    run.value?.groupings[0]?.communities.length,
  ];
  const middle = known.map(Number).find((each) => each > 0) ?? 1;
  return [Math.max(middle / REACH, min), Math.min(middle * REACH, max)].map((end) =>
    tidy(end, whole),
  ) as [number, number];
}

/** By equal factors over a wide range, and by equal steps otherwise. */
function spaced(
  from: number,
  to: number,
  steps: number,
  { accepts: { whole, max } }: Numeric,
): number[] {
  const isWide = max !== 1 && from > 0 && to >= 2 * REACH * from;
  const at = (share: number): number =>
    isWide ? from * (to / from) ** share : from + (to - from) * share;
  const between = Array.from({ length: steps - 2 }, (_, step) =>
    tidy(at((step + 1) / (steps - 1)), whole),
  );
  return [...new Set([from, ...between.filter((value) => value > from && value < to), to])];
}

function Form({ params }: { params: Numeric[] }): JSX.Element | null {
  const [name, setName] = useState<string>();
  const param = params.find((each) => each.name === name) ?? params[0];
  if (!param) return null;
  const { min, max, whole } = param.accepts;
  const onSubmit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const given = new FormData(event.currentTarget);
    const [from = 0, to = 0, steps = 0] = ["from", "to", "steps"].map((field) =>
      Number(given.get(field)),
    );
    sweep(
      param.name,
      `${currentMethod.value?.title}: ${param.title}`,
      spaced(Math.min(from, to), Math.max(from, to), steps, param),
    );
  };
  return (
    <form class="row parts" onSubmit={onSubmit}>
      <select
        aria-label="Parameter to sweep"
        value={param.name}
        onChange={(event) => setName(event.currentTarget.value)}
      >
        {params.map((each) => (
          <option key={each.name} value={each.name}>
            {each.title}
          </option>
        ))}
      </select>
      {["from", "to"].map((end, at) => (
        <Limit
          key={`${param.name} ${end}`}
          name={end}
          first={rangeAround(param)[at] ?? min}
          min={min}
          max={max}
          step={whole ? 1 : "any"}
        />
      ))}
      <Limit name="steps" first={STEPS} min={2} max={MOST_STEPS} step={1} />
      <button type="submit" class="primary">
        Run the sweep
      </button>
    </form>
  );
}

/** It keeps what it has when another run is shown. */
function Limit({
  first,
  ...limits
}: {
  name: string;
  first: number;
  min: number;
  max: number;
  step: 1 | "any";
}): JSX.Element {
  const [value, setValue] = useState(`${first}`);
  return (
    <label class="row">
      {limits.name}
      <input
        type="number"
        required
        value={value}
        onInput={(event) => setValue(event.currentTarget.value)}
        {...limits}
      />
    </label>
  );
}

export function Sweep(): JSX.Element {
  const params =
    currentMethod.value?.params.filter((each): each is Numeric => each.accepts.kind === "number") ??
    [];
  const { title = "", points = [] } = swept.value ?? {};
  const done = points.flatMap((point) =>
    runs.value.filter(({ number }) => number === point.number).map((kept) => ({ ...point, kept })),
  );
  const line = (
    name: string,
    of: (kept: KeptRun) => number,
    inWords: (value: number) => string,
  ): Series => ({
    title: name,
    dots: done.map(({ title, value, kept }) => ({
      x: value,
      y: of(kept),
      label: `${title}: ${inWords(of(kept))}`,
      isCurrent: kept.number === run.value?.number,
      onPick: () => openRun(kept),
    })),
  });
  const scores = RANKED.flatMap((id) => scoreOf(done[0]?.kept, id) ?? []).map(({ id, title }) =>
    line(
      title,
      (kept) => scoreOf(kept, id)?.value ?? 0,
      (value) => `${title} ${twoPlaces(value)}`,
    ),
  );
  const counts = line(
    "Communities",
    (kept) => kept.groupings[0]?.communities.length ?? 0,
    (count) => counted(count, "community", "communities"),
  );
  const failed = points.find(({ failure }) => failure);
  return (
    <>
      {params.length > 0 ? (
        <Form key={currentMethod.value?.id} params={params} />
      ) : (
        <p class="hint">This method has no number to sweep. Choose another.</p>
      )}
      {failed && (
        <p class="hint">
          No run with {failed.title}. {failed.failure}
        </p>
      )}
      {done.length > 0 ? (
        <div class="charts">
          {scores.length > 0 && <Chart series={scores} across={title} mayBeLogarithmic />}
          <Chart series={[counts]} across={title} mayBeLogarithmic />
        </div>
      ) : (
        params.length > 0 && (
          <p class="hint">
            The scores of each run will be plotted here. A click on a point shows that run.
          </p>
        )
      )}
    </>
  );
}
