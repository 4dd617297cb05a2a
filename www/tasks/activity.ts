// The state machine of the page's work. One task runs at a time, and a new one aborts the last.
//
//   any state --runTask--> working --the work ends--> idle
//                          working --cancelTask-----> cancelled --dismissMessage--> idle
//                          working --the work throws-> failed ---dismissMessage--> idle
//
// A side job, such as an export, calls reportFailure. That leads to failed too, but a task that is
// working goes on, and ends in failed instead of idle.

import { computed, signal } from "@preact/signals";
import type { Progress } from "../engine/types";

interface Failure {
  kind: "failed";
  message: string;
  /** The shown result still matches the settings. */
  keepsResult: boolean;
  cause?: unknown;
}

type Activity =
  | { kind: "idle" }
  | { kind: "working"; progress: Progress; sideFailure?: Failure }
  | { kind: "cancelled" }
  | Failure;

/** Reading opens data, a run replaces the shown result, and a series leaves that result alone. */
export type TaskKind = "reading" | "run" | "series";
export type Work = (signal: AbortSignal) => Promise<void>;

interface Task {
  /** The kind goes back to "run" when the task ends. */
  kind: TaskKind;
  signal: AbortSignal;
  /** This resolves when the work ends, however it ends. */
  done: Promise<void>;
  /** A series can be started again. After other tasks, the current settings are run instead. */
  restart?: () => void;
}

const state = signal<Activity>({ kind: "idle" });
let controller = new AbortController();
const latest: Task = { kind: "run", signal: controller.signal, done: Promise.resolve() };

export const activity = computed(() => state.value);
/** The task that is running, or else the last one. */
export const task: Readonly<Task> = latest;

function end(outcome: Activity): void {
  latest.kind = "run";
  state.value = outcome;
}

function failureOf(cause: unknown, keepsResult: boolean): Failure {
  const message = cause instanceof Error ? cause.message : `${cause}`;
  return { kind: "failed", message, keepsResult, cause };
}

function sideFailure(): Failure | undefined {
  const current = state.peek();
  return current.kind === "working" ? current.sideFailure : undefined;
}

export function runTask(kind: TaskKind, work: Work): void {
  controller.abort();
  controller = new AbortController();
  const { signal } = controller;
  latest.kind = kind;
  latest.signal = signal;
  latest.restart = kind === "series" ? () => runTask(kind, work) : undefined;
  const step = kind === "reading" ? "Reading the files" : "Starting";
  state.value = { kind: "working", progress: { step, done: 0, threads: 0 } };
  latest.done = work(signal).then(
    () => {
      if (!signal.aborted) end(sideFailure() ?? { kind: "idle" });
    },
    (error) => {
      if (!signal.aborted) end(failureOf(error, latest.kind !== "run"));
    },
  );
}

/** Like each transition that takes a task's signal, this ignores a task that has been aborted. */
export function reportProgress(signal: AbortSignal, progress: Progress): void {
  if (!signal.aborted) state.value = { kind: "working", progress, sideFailure: sideFailure() };
}

/** Shows `step` until `ready` resolves, and then the earlier step, unless the task has moved on. */
export function showStepUntil(step: string, ready: Promise<void>): void {
  const before = state.peek();
  if (before.kind !== "working") return;
  const waiting = { ...before, progress: { ...before.progress, step } };
  state.value = waiting;
  ready.then(
    () => {
      if (state.peek() === waiting) state.value = before;
    },
    // The task's own work meets the same failure, and reports it.
    () => {},
  );
}

/** Turns a reading task into a run, which a change of settings may then replace. */
export function finishReading(signal: AbortSignal): void {
  if (!signal.aborted) latest.kind = "run";
}

/** Reports the failure of a side job, which leaves the shown result and any task as they are. */
export function reportFailure(error: unknown): void {
  const current = state.peek();
  const failure = failureOf(error, true);
  state.value = current.kind === "working" ? { ...current, sideFailure: failure } : failure;
}

export function cancelTask(): void {
  if (state.peek().kind !== "working") return;
  controller.abort();
  end({ kind: "cancelled" });
}

export function dismissMessage(): void {
  if (state.peek().kind !== "working") state.value = { kind: "idle" };
}
