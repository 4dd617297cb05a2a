// One task runs at a time, and a new one takes the place of the last. Questions wait their turn.

import { effect, type ReadonlySignal, signal } from "@preact/signals";
import wasmUrl from "../target/generated/wasm/coterie_bg.wasm?url";
import workerUrl from "../target/generated/workers/engine.js?url";
import { Engine, usableThreads } from "./engine/client";
import { compile } from "./engine/compile";
import { scriptAt } from "./engine/thread";
import { wantedThreads } from "./settings";
import { activity } from "./state";

export const engine = new Engine({
  script: scriptAt(workerUrl),
  module: () => compile(wasmUrl),
  threads: () => usableThreads(wantedThreads()),
});

/** A series of runs leaves the one that is shown as it is. */
type TaskKind = "reading" | "run" | "series";

export const task = {
  controller: new AbortController(),
  done: Promise.resolve(),
  kind: "run" as TaskKind,
  /** Starts the last task anew, if that was a series. */
  again: undefined as (() => void) | undefined,
};

const LOADING = "Loading the engine";
let hasStarted = false;

export async function startEngine(): Promise<void> {
  await engine.start();
  hasStarted = true;
}

function rename(signal: AbortSignal, step: string): void {
  const now = activity.value;
  if (!signal.aborted && now.kind === "working" && now.progress.step === LOADING) {
    activity.value = { ...now, progress: { ...now.progress, step } };
  }
}

/** `keepsResult` says that the result shown still answers to the settings. */
export function fail(error: unknown, keepsResult = task.kind !== "run"): void {
  const message = error instanceof Error ? error.message : `${error}`;
  activity.value = { kind: "failed", message, keepsResult, cause: error };
  task.kind = "run";
}

export function startTask(kind: TaskKind, work: (signal: AbortSignal) => Promise<void>): void {
  task.controller.abort();
  task.controller = new AbortController();
  task.kind = kind;
  task.again = kind === "series" ? () => startTask(kind, work) : undefined;
  const step = kind === "reading" ? "Reading the files" : "Starting";
  const { signal } = task.controller;
  activity.value = {
    kind: "working",
    progress: { step: hasStarted ? step : LOADING, done: 0, threads: 0 },
  };
  if (!hasStarted)
    startEngine().then(
      () => rename(signal, step),
      () => {},
    );
  task.done = work(signal).then(
    () => {
      if (signal.aborted) return;
      task.kind = "run";
      activity.value = { kind: "idle" };
    },
    (error) => {
      if (!signal.aborted) fail(error);
    },
  );
}

export function cancel(): void {
  if (activity.value.kind !== "working") return;
  task.controller.abort();
  task.kind = "run";
  activity.value = { kind: "cancelled" };
}

/**
 * Returns a signal of the engine's answer to `ask`, which is asked again whenever a signal that it
 * reads changes. Meanwhile the answer is undefined, unless `keepPrevious` is set.
 */
export function engineQuery<T>(
  ask: (signal: AbortSignal) => Promise<T> | undefined | false,
  { keepPrevious = false } = {},
): ReadonlySignal<T | undefined> {
  const answer = signal<T | undefined>(undefined);
  effect(() => {
    const controller = new AbortController();
    const pending = ask(controller.signal);
    if (!pending || !keepPrevious) answer.value = undefined;
    if (!pending) return;
    pending.then(
      (value) => {
        if (!controller.signal.aborted) answer.value = value;
      },
      (error) => {
        if (!controller.signal.aborted && activity.value.kind !== "working") fail(error, true);
      },
    );
    return () => controller.abort();
  });
  return answer;
}
