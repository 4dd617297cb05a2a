// A browser optimises only the WebAssembly that it has seen running. So while the page waits for
// files, it runs the chosen method on a generated network.

import { isUntouched } from "../data/open-data";
import { canShareMemory } from "../engine/thread";
import { task } from "../tasks/activity";
import { engine } from "../tasks/engine";
import { DEFAULT_SEED } from "./request";
import { currentMethod } from "./settings";

const WARM_UP_MS = 1000;

/** Any task ends the warm-up. That takes shared memory, so there is no warm-up without it. */
export async function warmUp(): Promise<void> {
  const id = currentMethod.value?.id;
  if (!id || !canShareMemory || !isUntouched.value) return;
  const signal = AbortSignal.any([task.signal, AbortSignal.timeout(WARM_UP_MS)]);
  const request = { id, values: {}, seed: DEFAULT_SEED, reruns: 0 };
  while (!signal.aborted) await engine.warmUp(request, signal);
}
