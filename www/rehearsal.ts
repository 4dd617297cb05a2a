// A browser optimises only the WebAssembly that it has seen running. So while the page waits for
// files, it runs the chosen method on a generated network.

import { canShareMemory } from "./engine/thread";
import { currentMethod, DEFAULT_SEED } from "./settings";
import { activity, data } from "./state";
import { engine, task } from "./tasks";

const WARM_UP_MS = 1000;

/** Any task ends the warm-up. That takes shared memory, so there is no warm-up without it. */
export async function warmUp(): Promise<void> {
  const id = currentMethod.value?.id;
  if (!id || !canShareMemory || data.value || activity.value.kind !== "idle") return;
  const signal = AbortSignal.any([task.controller.signal, AbortSignal.timeout(WARM_UP_MS)]);
  const request = { id, values: {}, seed: DEFAULT_SEED, reruns: 0 };
  while (!signal.aborted) await engine.rehearse(request, signal);
}
