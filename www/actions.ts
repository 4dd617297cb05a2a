// The user's actions that change the settings and run them.

import { renaming } from "./naming";
import { runCurrentSettings } from "./runs";
import { replaceSettings, settings } from "./settings";
import { activity, data, type Settings, shownRun } from "./state";
import { cancel, engine, fail, startTask, task } from "./tasks";

/** A run follows a moving slider only if the network and the last run are within these limits. */
const LIVE_PREVIEW_LIMITS = { nodes: 5000, seconds: 1 };

export function runAgain(): void {
  // Files that are still being read will be run with the newest settings anyway.
  if (data.value && task.kind !== "reading") startTask("run", runCurrentSettings);
}

export function changeSettings(changes: Settings): void {
  replaceSettings({ ...settings.value, ...changes });
  runAgain();
}

export function previewSettings(changes: Settings): void {
  const isQuick =
    (data.value?.summary.nodes ?? 0) <= LIVE_PREVIEW_LIMITS.nodes &&
    (shownRun.value?.seconds ?? Infinity) <= LIVE_PREVIEW_LIMITS.seconds;
  if (isQuick && task.kind === "run")
    startTask("run", (signal) => runCurrentSettings(signal, changes));
}

/** Switches to a method's default parameters, and keeps only the seed and the threads. */
export function chooseMethod(method: string): void {
  const { seed = "", threads = "" } = settings.value;
  replaceSettings({ method, seed, threads });
  runAgain();
}

export function drawNewSeed(): void {
  if (data.value && task.kind !== "reading") cancel();
  engine.newSeed().then((seed) => changeSettings({ seed: `${seed}` }), fail);
}

export function dismissMessage(): void {
  if (activity.value.kind !== "working") activity.value = { kind: "idle" };
}

/** Waits for any work to end, and returns the shown run as `coterie detect --json` gives it. */
export async function result(): Promise<unknown> {
  while (activity.value.kind === "working") await task.done;
  await renaming.done;
  const current = activity.value;
  // After unreadable files the earlier result still matches the settings; after a failed run it
  // does not.
  if (current.kind === "failed" && !(current.keepsResult && shownRun.value))
    throw new Error(current.message);
  if (!shownRun.value) throw new Error("No communities have been found yet.");
  return JSON.parse(await shownRun.value.json.text());
}
