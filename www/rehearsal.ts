// A browser compiles the engine in haste, and optimises only what it has seen at work. So while
// the page waits for files, the chosen method is run on a made-up network.

import { canShareMemory } from "./engine/thread";
import { currentMethod, DEFAULT_SEED } from "./settings";
import { activity, data } from "./state";
import { engine, task } from "./tasks";

const MILLISECONDS = 1000;

/** Any task ends it. Without shared memory that could not be done at once. */
export async function rehearse(): Promise<void> {
  const id = currentMethod.value?.id;
  if (!id || !canShareMemory || data.value || activity.value.kind !== "idle") return;
  const signal = AbortSignal.any([task.controller.signal, AbortSignal.timeout(MILLISECONDS)]);
  const request = { id, values: {}, seed: DEFAULT_SEED, reruns: 0 };
  while (!signal.aborted) await engine.rehearse(request, signal);
}
