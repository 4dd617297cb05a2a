// Refuses a run that would not fit in the tab's memory, before it has cost any time.

import type { RunRequest } from "coterie-wasm";
import { commandLine } from "./command-line";
import { registry } from "./registry";
import { data } from "./state";
import { engine } from "./tasks";

/** For each open network, the methods that the user wants tried all the same. */
const dared = new WeakMap<object, Set<string>>();

export class TooLarge extends Error {
  constructor(
    message: string,
    readonly command: string,
    /** Lets the next such run go ahead. */
    readonly dare: () => void,
  ) {
    super(message);
  }
}

const inGigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GB`;

export async function requireRoom(
  { id, values, seed, reruns }: RunRequest,
  signal: AbortSignal,
): Promise<void> {
  const open = data.value;
  if (!open || dared.get(open)?.has(id)) return;
  const [needed, most] = [
    await engine.ask("memoryNeeded", [id], signal),
    await engine.mostMemory(),
  ];
  if (needed <= most) return;
  const title = registry.methods.find((method) => method.id === id)?.title ?? id;
  throw new TooLarge(
    `${title} would need about ${inGigabytes(needed)} here, and this tab can have ${inGigabytes(most)}. The command line has no such limit.`,
    commandLine(open, {
      method: id,
      params: values,
      seed,
      stability: reruns > 0 ? { reruns } : undefined,
    }),
    () => dared.set(open, new Set([...(dared.get(open) ?? []), id])),
  );
}
