// What the user can do with open data: run, change settings, and ask for the result.

import { renaming } from "./naming";
import { detect } from "./runs";
import { settings, storeSettings } from "./settings";
import { activity, data, run, type Settings } from "./state";
import { cancel, engine, fail, startTask, task } from "./tasks";

/** Within these, a run follows a slider as it moves. */
const LIVE = { nodes: 5000, seconds: 1 };

export function runAgain(): void {
  // Files that are still being read will be run with the newest settings anyway.
  if (data.value && task.kind !== "reading") startTask("run", detect);
}

export function changeSettings(changes: Settings): void {
  storeSettings({ ...settings.value, ...changes });
  runAgain();
}

export function previewSettings(changes: Settings): void {
  const isQuick =
    (data.value?.summary.nodes ?? 0) <= LIVE.nodes &&
    (run.value?.seconds ?? Infinity) <= LIVE.seconds;
  if (isQuick && task.kind === "run") startTask("run", (signal) => detect(signal, changes));
}

/** With the method's defaults. */
export function chooseMethod(method: string): void {
  const { seed = "", threads = "" } = settings.value;
  storeSettings({ method, seed, threads });
  runAgain();
}

export function drawNewSeed(): void {
  if (data.value && task.kind !== "reading") cancel();
  engine.newSeed().then((seed) => changeSettings({ seed: `${seed}` }), fail);
}

export function dismissMessage(): void {
  if (activity.value.kind !== "working") activity.value = { kind: "idle" };
}

/** The JSON of `coterie detect --json` for the communities shown, once any work has ended. */
export async function result(): Promise<unknown> {
  while (activity.value.kind === "working") await task.done;
  await renaming.done;
  const now = activity.value;
  // After bad files the earlier result still answers to the settings; after a failed run it does not.
  if (now.kind === "failed" && !(now.keepsResult && run.value)) throw new Error(now.message);
  if (!run.value) throw new Error("No communities have been found yet.");
  return JSON.parse(await run.value.json.text());
}
