// Below the picture during playback: the controls, what the step did, and the objective.

import type { PlayedStep } from "coterie-wasm";
import { scaleLinear } from "d3-scale";
import type { JSX } from "preact";
import { goToStep, isPlaying, stepAt, stopPlayback, togglePlaying } from "../playing";
import { run } from "../state";

const [WIDTH, HEIGHT, MARGIN] = [150, 40, 5];

function Objective({ steps }: { steps: PlayedStep[] }): JSX.Element {
  const scored = steps.flatMap(({ objective }, at) =>
    typeof objective === "number" ? [{ at, objective }] : [],
  );
  const values = scored.map(({ objective }) => objective);
  const x = scaleLinear([0, steps.length - 1], [MARGIN, WIDTH - MARGIN]);
  const y = scaleLinear([Math.min(...values), Math.max(...values)], [HEIGHT - MARGIN, MARGIN]);
  const now = scored.findLast(({ at }) => at <= stepAt.value);
  return (
    <figure class="objective">
      <svg width={WIDTH} height={HEIGHT} aria-hidden="true">
        <polyline
          points={scored.map(({ at, objective }) => `${x(at)},${y(objective)}`).join(" ")}
        />
        {now && <circle cx={x(now.at)} cy={y(now.objective)} r={4} />}
      </svg>
      <figcaption class="hint">
        {run.value?.captions.objective}:{" "}
        <b>{now?.objective.toLocaleString("en", { maximumSignificantDigits: 4 }) ?? "none yet"}</b>
      </figcaption>
    </figure>
  );
}

export function Player({ steps }: { steps: PlayedStep[] }): JSX.Element {
  const at = stepAt.value;
  return (
    <section class="player" aria-label="Playback">
      <div class="row">
        <button type="button" class="primary" onClick={togglePlaying}>
          {isPlaying.value ? "Pause" : "Play"}
        </button>
        <button type="button" aria-label="Step back" onClick={() => goToStep(at - 1)}>
          ‹
        </button>
        <button type="button" aria-label="Step on" onClick={() => goToStep(at + 1)}>
          ›
        </button>
        <input
          type="range"
          aria-label="Step"
          min={1}
          max={steps.length}
          value={at + 1}
          onInput={({ currentTarget }) => goToStep(currentTarget.valueAsNumber - 1)}
        />
        <span class="hint">
          {at + 1}/{steps.length}
        </span>
        <button type="button" aria-label="End the playback" onClick={stopPlayback}>
          ✕
        </button>
      </div>
      <p aria-live={isPlaying.value ? "off" : "polite"}>{steps[at]?.caption}</p>
      <Objective steps={steps} />
    </section>
  );
}
