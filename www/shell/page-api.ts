// What the page tells scripts: `<body data-state>` and `window.coterie`.

import { computed } from "@preact/signals";
import { renaming } from "../runs/custom-names";
import { shownRun } from "../runs/records";
import { activity, task } from "../tasks/activity";

/** This is the value of `<body data-state>`, which users' scripts rely on. */
export const pageState = computed((): "empty" | "working" | "ready" | "error" => {
  const { kind } = activity.value;
  if (kind === "working") return "working";
  if (kind === "failed") return "error";
  return shownRun.value ? "ready" : "empty";
});

/** Waits for any work to end, and returns the shown run as `coterie detect --json` gives it. */
export async function result(): Promise<unknown> {
  while (activity.value.kind === "working") await task.done;
  await renaming.done;
  const current = activity.value;
  // The earlier result still matches the settings after bad files, but not after a failed run.
  if (current.kind === "failed" && !(current.keepsResult && shownRun.value))
    throw new Error(current.message);
  if (!shownRun.value) throw new Error("No communities have been found yet.");
  return JSON.parse(await shownRun.value.json.text());
}
