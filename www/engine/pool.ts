// Starts rayon's threads. The build puts this in place of wasm-bindgen-rayon's own helper, which
// loads further scripts from blobs: a strict policy forbids that, and a bundle has none to load.

import { wrap } from "comlink";
import type { wbg_rayon_PoolBuilder } from "coterie-wasm";
import { spawn, type Thread, workerContext } from "./thread";
import type { WorkerApi } from "./worker";

/** Firefox would collect a thread that nothing refers to. */
const threads: Thread[] = [];

export async function startWorkers(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  builder: wbg_rayon_PoolBuilder,
): Promise<void> {
  threads.push(
    ...Array.from({ length: builder.numThreads() }, () => spawn(workerContext().script)),
  );
  await Promise.all(
    threads.map((thread) => wrap<WorkerApi>(thread).joinPool(module, memory, builder.receiver())),
  );
  builder.build();
}
