// Runs a series: all the methods, or one method over a range of a parameter.

import { effect, signal } from "@preact/signals";
import { data } from "../data/open-data";
import { registry } from "../engine/registry";
import type { Progress } from "../engine/types";
import type { Settings } from "../platform/fragment";
import { task } from "../tasks/activity";
import { startTask } from "../tasks/engine";
import { shownRun } from "./records";
import { computeRun, presentRun, recordRun } from "./running";
import { scopeSettings } from "./scope";
import { replaceSettings, settings } from "./settings";

export interface Outcome {
  title: string;
  /** This is the run's number, if it succeeded. */
  number?: number;
  /** This is the error's message, if the run failed. */
  failure?: string;
}

export const allMethodsOutcomes = signal<Outcome[]>([]);
export const sweepOutcomes = signal<
  { title: string; points: (Outcome & { value: number })[] } | undefined
>(undefined);

effect(() => {
  data.value;
  allMethodsOutcomes.value = [];
  sweepOutcomes.value = undefined;
});

/** A run that fails does not stop the others. */
function runSeries(
  steps: { title: string; runSettings: Settings }[],
  onEach: (outcome: Outcome, index: number) => void,
): void {
  if (task.kind === "reading") return;
  startTask("series", async (signal) => {
    for (const [index, { title, runSettings }] of steps.entries()) {
      const seriesProgress = (progress: Progress): Progress => ({
        ...progress,
        step: `${title} (${index + 1} of ${steps.length}): ${progress.step}`,
        done: (index + progress.done) / steps.length,
      });
      try {
        const record = recordRun(
          await computeRun(runSettings, signal, seriesProgress),
          runSettings,
        );
        onEach({ title, number: record.number }, index);
        if (shownRun.value && shownRun.value.number !== record.number) continue;
        replaceSettings({ ...runSettings, threads: settings.value.threads ?? "" });
        await presentRun(record, signal);
      } catch (error) {
        signal.throwIfAborted();
        onEach({ title, failure: error instanceof Error ? error.message : `${error}` }, index);
      }
    }
  });
}

/** Runs every method with its defaults and the current seed and scope. */
export function runAllMethods(): void {
  const { seed } = settings.value;
  const steps = registry.methods.map(({ id, title }) => ({
    title,
    runSettings: { method: id, ...(seed && { seed }), ...scopeSettings(settings.value) },
  }));
  runSeries(steps, (outcome, index) => {
    allMethodsOutcomes.value = [...allMethodsOutcomes.value.slice(0, index), outcome];
  });
}

export function runSweep(name: string, title: string, values: number[]): void {
  const { stability: _, ...others } = settings.value;
  const steps = values.map((value) => ({
    title: `${name} = ${value}`,
    runSettings: { ...others, [name]: `${value}` },
  }));
  sweepOutcomes.value = { title, points: [] };
  runSeries(steps, (outcome, index) => {
    sweepOutcomes.value = {
      title,
      points: [
        ...(sweepOutcomes.value?.points.slice(0, index) ?? []),
        { ...outcome, value: values[index] ?? 0 },
      ],
    };
  });
}
