// Converts between settings as they are typed and the engine's requests and results.

import type { RunRequest, Scope } from "coterie-wasm";
import { MAX_THREADS } from "../engine/client";
import { registry } from "../engine/registry";
import type { Run } from "../engine/types";
import { LIST_SEPARATOR, type Settings } from "../platform/fragment";
import { scopeSettings, settingsOfScope, withoutScope } from "./scope";

export const DEFAULT_SEED = 1;
export const MAX_SEED = 2 ** 32 - 1;
export const MAX_DEGREE = 2 ** 32 - 1;
const MAX_RERUNS = 1000;
const MAX_PERIODS = 100;

/** Compares all settings but the threads, which change no result. */
export function areSameSettings(a: Settings, b: Settings): boolean {
  return Object.keys({ ...a, ...b }).every((name) => name === "threads" || a[name] === b[name]);
}

/** Returns the settings that repeat a run, without the parameters that have their defaults. */
export function settingsOf({ method, params, seed, stability, scope, by }: Run): Settings {
  const declared = registry.methods.find(({ id }) => id === method)?.params ?? [];
  const changed = declared.filter((param) => params[param.name] !== param.default);
  const values = Object.fromEntries(changed.map(({ name }) => [name, `${params[name]}`]));
  const reruns = `${stability?.reruns ?? ""}`;
  const cutting = scopeSettings({ by: by?.column ?? "", periods: `${by?.max_periods ?? ""}` });
  return {
    method,
    ...values,
    seed: `${seed}`,
    stability: reruns,
    ...settingsOfScope(scope),
    ...cutting,
  };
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

function scopeValue(key: string, text: string): Scope[keyof Scope] {
  switch (key) {
    case "without":
      return text.split(LIST_SEPARATOR);
    case "min_degree":
    case "min_component":
      return requireWholeNumber(key, text, 0, MAX_DEGREE);
    case "backbone":
      if (Number.isFinite(Number(text))) return Number(text);
      throw new Error(`backbone must be a number, such as 0.05, not "${text}".`);
    case "directed":
    case "largest_component":
      if (/^(true|on|yes|1)$/i.test(text)) return true;
      throw new Error(`${key} must be true or false, not "${text}".`);
    default:
      return text;
  }
}

/** Throws if a value is of the wrong type. The engine checks it against the data. */
function scopeOf(given: Settings): Scope {
  const { by: _by, periods: _periods, ...scope } = scopeSettings(given);
  return Object.fromEntries(
    Object.entries(scope).map(([key, text]) => [key, scopeValue(key, text)]),
  );
}

/** Throws if a setting that every method has is wrong. The engine checks the rest. */
export function requestOf(given: Settings): RunRequest {
  const { method, seed, threads, stability, ...values } = withoutScope(given);
  if (threads !== undefined) requireWholeNumber("threads", threads, 1, MAX_THREADS);
  const { by, periods } = scopeSettings(given);
  const max_periods = periods ? requireWholeNumber("periods", periods, 2, MAX_PERIODS) : undefined;
  return {
    id: method ?? registry.methods[0]?.id ?? "",
    values,
    seed: requireWholeNumber("seed", seed ?? `${DEFAULT_SEED}`, 0, MAX_SEED),
    reruns: requireWholeNumber("stability", stability ?? "0", 0, MAX_RERUNS),
    scope: scopeOf(given),
    ...(by && { by: { column: by, max_periods } }),
  };
}
