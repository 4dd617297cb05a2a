// How the shown run came to its result: its objective, and any search on held-out data.

import type { HeldOutTrial } from "coterie-wasm";
import type { JSX } from "preact";
import { changeSettings } from "../actions";
import { type KeptRun, run } from "../state";
import { Chart } from "./chart";

const MOST_POINTS = 500;

const inWords = ({ params }: HeldOutTrial): string =>
  Object.entries(params)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");

/** Along one parameter, with the others as they were chosen. */
function HeldOut({
  kept: { held_out, chosen },
  name,
}: {
  kept: KeptRun;
  name: string;
}): JSX.Element | null {
  const isOnLine = ({ params }: HeldOutTrial): boolean =>
    Object.keys(params).every((other) => other === name || params[other] === chosen[other]);
  const best = new Map<number, HeldOutTrial>();
  // The search goes one parameter at a time, so some values were tried only beside other settings.
  for (const trial of held_out.toSorted(
    (a, b) => +isOnLine(a) - +isOnLine(b) || a.log_likelihood - b.log_likelihood,
  )) {
    best.set(Number(trial.params[name]), trial);
  }
  const dots = [...best]
    .sort(([a], [b]) => a - b)
    .map(([x, trial]) => ({
      x,
      y: trial.log_likelihood,
      label: `Run with ${inWords(trial)}`,
      isCurrent: x === chosen[name],
      onPick: () =>
        changeSettings(
          Object.fromEntries(Object.entries(trial.params).map(([key, value]) => [key, `${value}`])),
        ),
    }));
  if (dots.length < 2) return null;
  return (
    <Chart
      series={[{ title: "Held-out log-likelihood; the ring was chosen", dots }]}
      across={name}
      mayBeLogarithmic
    />
  );
}

export function Convergence(): JSX.Element {
  const kept = run.value;
  if (!kept) return <p class="hint">Find communities first.</p>;
  const { objective, captions, held_out } = kept;
  const stride = Math.ceil(objective.length / MOST_POINTS);
  const dots = objective
    .map((y, at) => ({ x: at + 1, y, label: `${captions.step} ${at + 1}: ${y}` }))
    .filter(({ x }) => (x - 1) % stride === 0 || x === objective.length);
  return (
    <div class="charts">
      {dots.length > 0 ? (
        <Chart series={[{ title: captions.objective, dots }]} across={captions.step} />
      ) : (
        <p class="hint">This run has no steps to show.</p>
      )}
      {Object.keys(held_out[0]?.params ?? {}).map((name) => (
        <HeldOut key={name} kept={kept} name={name} />
      ))}
    </div>
  );
}
