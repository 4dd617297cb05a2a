// The method, its parameters, the seed and the threads, as the form and the URL have them.

import { computed, signal } from "@preact/signals";
import type { RunRequest } from "coterie-wasm";
import { MOST_THREADS } from "./engine/client";
import type { Run } from "./engine/types";
import { inFragment } from "./link";
import { registry } from "./registry";
import type { Settings } from "./state";

export const DEFAULT_SEED = 1;
export const LARGEST_SEED = 2 ** 32 - 1;
const MOST_RERUNS = 1000;

export const settings = signal(inFragment().settings);

export const currentMethod = computed(() => {
  const all = registry.methods;
  return all.find(({ id }) => id === (settings.value.method?.toLowerCase() ?? all[0]?.id));
});

export function storeSettings(next: Settings): void {
  settings.value = Object.fromEntries(Object.entries(next).filter(([, value]) => value !== ""));
}

/** Threads change no result. */
export function areSame(a: Settings, b: Settings): boolean {
  return Object.keys({ ...a, ...b }).every((name) => name === "threads" || a[name] === b[name]);
}

/** Those that would give this run again, without the defaults. */
export function settingsOf({ method, params, seed, stability }: Run): Settings {
  const declared = registry.methods.find(({ id }) => id === method)?.params ?? [];
  const changed = declared.filter((param) => params[param.name] !== param.default);
  const values = Object.fromEntries(changed.map(({ name }) => [name, `${params[name]}`]));
  return { method, ...values, seed: `${seed}`, stability: `${stability?.reruns ?? ""}` };
}

function wholeNumber(text: string | undefined, least: number, most: number): number | undefined {
  const isValid = text !== undefined && /^\d+$/.test(text) && +text >= least && +text <= most;
  return isValid ? Number(text) : undefined;
}

export function wantedThreads(): number | undefined {
  return wholeNumber(settings.value.threads, 1, MOST_THREADS);
}

function requiredNumber(name: string, text: string, least: number, most: number): number {
  const number = wholeNumber(text, least, most);
  if (number !== undefined) return number;
  throw new Error(`${name} must be a whole number from ${least} to ${most}, not "${text}".`);
}

/** Throws if a setting that every method has is wrong. The engine checks the rest. */
export function requestOf(given: Settings): RunRequest {
  const { method, seed, threads, stability, ...values } = given;
  if (threads !== undefined) requiredNumber("threads", threads, 1, MOST_THREADS);
  return {
    id: method ?? registry.methods[0]?.id ?? "",
    values,
    seed: requiredNumber("seed", seed ?? `${DEFAULT_SEED}`, 0, LARGEST_SEED),
    reruns: requiredNumber("stability", stability ?? "0", 0, MOST_RERUNS),
  };
}
