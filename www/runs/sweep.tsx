// Runs the method over a range of one parameter, and plots the scores.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Chart, type Series } from "../ui/chart";
import { counted, twoDecimals } from "../ui/format";
import { RANKED_SCORES, type RunRecord, runs, scoreOf, shownRun } from "./records";
import { openRun } from "./running";
import { runSweep, sweepOutcomes } from "./series";
import { currentMethod, settings } from "./settings";
import { type NumericParam, RANGE_FACTOR, roundValue, sweepValues } from "./sweep-values";

const DEFAULT_STEPS = 7;
const MAX_STEPS = 50;

function rangeAround({
  name,
  default: defaultValue,
  accepts: { min, max, whole },
}: NumericParam): [number, number] {
  if (max === 1) return [min, max];
  const known = [
    settings.value[name],
    shownRun.value?.chosen[name],
    defaultValue,
    shownRun.value?.groupings[0]?.communities.length,
  ];
  const middle = known.map(Number).find((value) => value > 0) ?? 1;
  return [Math.max(middle / RANGE_FACTOR, min), Math.min(middle * RANGE_FACTOR, max)].map((end) =>
    roundValue(end, whole),
  ) as [number, number];
}

function SweepForm({ params }: { params: NumericParam[] }): JSX.Element | null {
  const [name, setName] = useState<string>();
  const param = params.find((option) => option.name === name) ?? params[0];
  if (!param) return null;
  const { min, max, whole } = param.accepts;
  const onSubmit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const [from = 0, to = 0, steps = 0] = ["from", "to", "steps"].map((field) =>
      Number(fields.get(field)),
    );
    runSweep(
      param.name,
      `${currentMethod.value?.title}: ${param.title}`,
      sweepValues(Math.min(from, to), Math.max(from, to), steps, param),
    );
  };
  return (
    <form class="row parts" onSubmit={onSubmit}>
      <select
        aria-label="Parameter to sweep"
        value={param.name}
        onChange={(event) => setName(event.currentTarget.value)}
      >
        {params.map((option) => (
          <option key={option.name} value={option.name}>
            {option.title}
          </option>
        ))}
      </select>
      {["from", "to"].map((end, index) => (
        <NumberInput
          key={`${param.name} ${end}`}
          name={end}
          initial={rangeAround(param)[index] ?? min}
          min={min}
          max={max}
          step={whole ? 1 : "any"}
        />
      ))}
      <NumberInput name="steps" initial={DEFAULT_STEPS} min={2} max={MAX_STEPS} step={1} />
      <button type="submit" class="primary">
        Run the sweep
      </button>
    </form>
  );
}

/** The input holds its own value, so that showing another run does not reset it. */
function NumberInput({
  initial,
  ...limits
}: {
  name: string;
  initial: number;
  min: number;
  max: number;
  step: 1 | "any";
}): JSX.Element {
  const [value, setValue] = useState(`${initial}`);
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
    currentMethod.value?.params.filter(
      (param): param is NumericParam => param.accepts.kind === "number",
    ) ?? [];
  const { title = "", points = [] } = sweepOutcomes.value ?? {};
  const done = points.flatMap((point) =>
    runs.value
      .filter(({ number }) => number === point.number)
      .map((record) => ({ ...point, record })),
  );
  const line = (
    name: string,
    measure: (record: RunRecord) => number,
    describe: (value: number) => string,
  ): Series => ({
    title: name,
    dots: done.map(({ title, value, record }) => ({
      x: value,
      y: measure(record),
      label: `${title}: ${describe(measure(record))}`,
      isCurrent: record.number === shownRun.value?.number,
      onPick: () => openRun(record),
    })),
  });
  const scores = RANKED_SCORES.flatMap((id) => scoreOf(done[0]?.record, id) ?? []).map(
    ({ id, title }) =>
      line(
        title,
        (record) => scoreOf(record, id)?.value ?? 0,
        (value) => `${title} ${twoDecimals(value)}`,
      ),
  );
  const counts = line(
    "Communities",
    (record) => record.groupings[0]?.communities.length ?? 0,
    (count) => counted(count, "community", "communities"),
  );
  const failed = points.find(({ failure }) => failure);
  return (
    <>
      {params.length > 0 ? (
        <SweepForm key={currentMethod.value?.id} params={params} />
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
          {scores.length > 0 && <Chart series={scores} xTitle={title} mayBeLogarithmic />}
          <Chart series={[counts]} xTitle={title} mayBeLogarithmic />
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
