// Converts between settings as they are typed and the engine's requests and results.

import type { RunRequest } from "coterie-wasm";
import { MAX_THREADS } from "../engine/client";
import { registry } from "../engine/registry";
import type { Run } from "../engine/types";
import type { Settings } from "../platform/fragment";

export const DEFAULT_SEED = 1;
export const MAX_SEED = 2 ** 32 - 1;
const MAX_RERUNS = 1000;

/** Compares all settings but the threads, which change no result. */
export function areSameSettings(a: Settings, b: Settings): boolean {
  return Object.keys({ ...a, ...b }).every((name) => name === "threads" || a[name] === b[name]);
}

/** Returns the settings that repeat a run, without the parameters that have their defaults. */
export function settingsOf({ method, params, seed, stability }: Run): Settings {
  const declared = registry.methods.find(({ id }) => id === method)?.params ?? [];
  const changed = declared.filter((param) => params[param.name] !== param.default);
  const values = Object.fromEntries(changed.map(({ name }) => [name, `${params[name]}`]));
  return { method, ...values, seed: `${seed}`, stability: `${stability?.reruns ?? ""}` };
}

export function parseWholeNumber(
  text: string | undefined,
  min: number,
  max: number,
): number | undefined {
  const isValid = text !== undefined && /^\d+$/.test(text) && +text >= min && +text <= max;
  return isValid ? Number(text) : undefined;
}

function requireWholeNumber(name: string, text: string, min: number, max: number): number {
  const number = parseWholeNumber(text, min, max);
  if (number !== undefined) return number;
  throw new Error(`${name} must be a whole number from ${min} to ${max}, not "${text}".`);
}

/** Throws if a setting that every method has is wrong. The engine checks the rest. */
export function requestOf(given: Settings): RunRequest {
  const { method, seed, threads, stability, ...values } = given;
  if (threads !== undefined) requireWholeNumber("threads", threads, 1, MAX_THREADS);
  return {
    id: method ?? registry.methods[0]?.id ?? "",
    values,
    seed: requireWholeNumber("seed", seed ?? `${DEFAULT_SEED}`, 0, MAX_SEED),
    reruns: requireWholeNumber("stability", stability ?? "0", 0, MAX_RERUNS),
  };
}
