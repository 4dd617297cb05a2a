// Several runs in a row: all the methods, or one method over a range of a parameter.

import { effect, signal } from "@preact/signals";
import type { Progress } from "./engine/types";
import { registry } from "./registry";
import { compute, keep, present } from "./runs";
import { settings, storeSettings } from "./settings";
import { data, run, type Settings } from "./state";
import { startTask, task } from "./tasks";

export interface Outcome {
  title: string;
  /** Of the kept run. */
  number?: number;
  /** Why there is none. */
  failure?: string;
}

export const allMethods = signal<Outcome[]>([]);
export const swept = signal<{ title: string; points: (Outcome & { value: number })[] } | undefined>(
  undefined,
);

effect(() => {
  data.value;
  allMethods.value = [];
  swept.value = undefined;
});

/** A run that fails does not stop the others. */
function runSeries(
  steps: { title: string; typed: Settings }[],
  onEach: (outcome: Outcome, at: number) => void,
): void {
  if (task.kind === "reading") return;
  startTask("series", async (signal) => {
    for (const [at, { title, typed }] of steps.entries()) {
      const ofAll = (own: Progress): Progress => ({
        ...own,
        step: `${title} (${at + 1} of ${steps.length}): ${own.step}`,
        done: (at + own.done) / steps.length,
      });
      try {
        const kept = keep(await compute(typed, signal, ofAll), typed);
        onEach({ title, number: kept.number }, at);
        if (run.value && run.value.number !== kept.number) continue;
        storeSettings({ ...typed, threads: settings.value.threads ?? "" });
        await present(kept, signal);
      } catch (error) {
        signal.throwIfAborted();
        onEach({ title, failure: error instanceof Error ? error.message : `${error}` }, at);
      }
    }
  });
}

/** Each with its defaults, and the current seed. */
export function runAllMethods(): void {
  const { seed } = settings.value;
  const steps = registry.methods.map(({ id, title }) => ({
    title,
    typed: { method: id, ...(seed && { seed }) },
  }));
  runSeries(steps, (outcome, at) => {
    allMethods.value = [...allMethods.value.slice(0, at), outcome];
  });
}

export function sweep(name: string, title: string, values: number[]): void {
  const { stability: _, ...others } = settings.value;
  const steps = values.map((value) => ({
    title: `${name} = ${value}`,
    typed: { ...others, [name]: `${value}` },
  }));
  swept.value = { title, points: [] };
  runSeries(steps, (outcome, at) => {
    swept.value = {
      title,
      points: [...(swept.value?.points.slice(0, at) ?? []), { ...outcome, value: values[at] ?? 0 }],
    };
  });
}
