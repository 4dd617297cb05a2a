// Refuses a run that would not fit in the tab's memory, before it has cost any time.

import type { RunRequest } from "coterie-wasm";
import { data } from "../data/open-data";
import { registry } from "../engine/registry";
import { engine } from "../tasks/engine";
import { commandLine } from "./command-line";

/** Holds, for each open network, the methods that the user runs despite the estimate. */
const overrides = new WeakMap<object, Set<string>>();

export class TooLargeError extends Error {
  constructor(
    message: string,
    readonly command: string,
    /** Lets this method pass the guard from now on, for this network. */
    readonly runAnyway: () => void,
  ) {
    super(message);
  }
}

const inGigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;

export async function requireMemory(
  { id, values, seed, reruns, scope, by }: RunRequest,
  signal: AbortSignal,
): Promise<void> {
  const dataset = data.value;
  if (!dataset || overrides.get(dataset)?.has(id)) return;
  const { needed, available } = await engine.memoryFor(id);
  signal.throwIfAborted();
  if (needed <= available) return;
  const title = registry.methods.find((method) => method.id === id)?.title ?? id;
  throw new TooLargeError(
    `${title} would need about ${inGigabytes(needed)} here, and this tab can have ${inGigabytes(available)}. The command line has no such limit.`,
    commandLine(dataset, {
      method: id,
      params: values,
      seed,
      scope,
      by,
      stability: reruns > 0 ? { reruns } : undefined,
    }),
    () => overrides.set(dataset, new Set([...(overrides.get(dataset) ?? []), id])),
  );
}
