// Removes a growing share of the links, and plots the score of each of a step's methods.

import { effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import { data } from "../data/open-data";
import { requestOf } from "../runs/request";
import { reportProgress } from "../tasks/activity";
import { engine, startTask } from "../tasks/engine";
import { Chart, type Series } from "../ui/chart";
import { percent, twoDecimals } from "../ui/format";
import type { Step } from "./format";
import { currentStep } from "./lesson";

const curves = signal<Series[]>([]);
effect(() => {
  data.value;
  currentStep.value;
  curves.value = [];
});

function runExperiment({ runs, removed }: NonNullable<Step["experiment"]>): void {
  startTask("series", async (signal) => {
    let series = runs.map(({ label }): Series => ({ title: label, dots: [] }));
    for (const [index, share] of removed.entries()) {
      const step = `Running without ${percent(share)} of the links`;
      reportProgress(signal, { step, done: index / removed.length, threads: 0 });
      const scores: number[] = [];
      for (const { settings } of runs)
        scores.push(await engine.f1AfterEdgeDeletion(requestOf(settings), share, { signal }));
      signal.throwIfAborted();
      series = series.map(({ title, dots }, line) => {
        const y = scores[line] ?? 0;
        return {
          title,
          dots: [
            ...dots,
            {
              x: Math.round(100 * share),
              y,
              label: `${title}, without ${percent(share)}: F1 ${twoDecimals(y)}`,
            },
          ],
        };
      });
      curves.value = series;
    }
  });
}

export function Experiment(): JSX.Element {
  const experiment = currentStep.value?.experiment;
  return (
    <>
      <div class="row">
        <button
          type="button"
          class="primary"
          disabled={!experiment}
          onClick={() => experiment && runExperiment(experiment)}
        >
          Run the experiment
        </button>
        <p class="hint">
          F1 against the ground truth: each point is the mean of five random removals.
        </p>
      </div>
      {curves.value.length > 0 && (
        <div class="charts">
          <Chart series={curves.value} xTitle="Links removed (%)" />
        </div>
      )}
    </>
  );
}
