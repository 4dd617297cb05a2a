// One task runs at a time, and a new one takes the place of the last. Questions wait their turn.

import { effect, type ReadonlySignal, signal } from "@preact/signals";
import { Engine, Refused, usableThreads } from "./engine/client";
import { wantedThreads } from "./settings";
import { activity } from "./state";

export const engine = new Engine(() => usableThreads(wantedThreads()));

/** A series of runs leaves the one that is shown as it is. */
type TaskKind = "reading" | "run" | "series";

export const task = {
  controller: new AbortController(),
  done: Promise.resolve(),
  kind: "run" as TaskKind,
};

/** `keepsResult` says that the result shown still answers to the settings. */
export function fail(error: unknown, keepsResult = task.kind !== "run"): void {
  const message = error instanceof Error ? error.message : `${error}`;
  const refused = error instanceof Refused ? error : undefined;
  activity.value = { kind: "failed", message, keepsResult, refused };
  task.kind = "run";
}

export function startTask(kind: TaskKind, work: (signal: AbortSignal) => Promise<void>): void {
  task.controller.abort();
  task.controller = new AbortController();
  task.kind = kind;
  const step = kind === "reading" ? "Reading the files" : "Starting";
  const { signal } = task.controller;
  activity.value = { kind: "working", progress: { step, done: 0, threads: 0 } };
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
 * The engine's answer to the question that `ask` puts, which is put again when a signal that it
 * reads changes. It is undefined meanwhile, unless it `lingers`.
 */
export function answered<T>(
  ask: (signal: AbortSignal) => Promise<T> | undefined | false,
  { lingers = false } = {},
): ReadonlySignal<T | undefined> {
  const answer = signal<T | undefined>(undefined);
  effect(() => {
    const asking = new AbortController();
    const pending = ask(asking.signal);
    if (!pending || !lingers) answer.value = undefined;
    if (!pending) return;
    pending.then(
      (value) => {
        if (!asking.signal.aborted) answer.value = value;
      },
      (error) => {
        if (!asking.signal.aborted && activity.value.kind !== "working") fail(error, true);
      },
    );
    return () => asking.abort();
  });
  return answer;
}
