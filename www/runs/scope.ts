// The scope: the part of the network that a run sees. Among the settings, it has the keys of the
// engine's `Scope`.

import type { Scope } from "coterie-wasm";
import { LIST_SEPARATOR, type Settings } from "../platform/fragment";

/** For each key, how to say its value. They stand in the order in which the engine applies them. */
const PHRASES: Record<keyof Scope, (value: string) => string> = {
  links: (query) => `links with ${query}`,
  directed: () => "using direction",
  without: (columns) => `without ${columns.replaceAll(LIST_SEPARATOR, ", ")}`,
  nodes: (query) => `nodes with ${query}`,
  project: (mode) => `projected onto ${mode}`,
  backbone: (level) => `backbone at ${level}`,
  min_degree: (degree) => `least degree ${degree}`,
  largest_component: () => "largest component",
};

export const SCOPE_KEYS = Object.keys(PHRASES) as (keyof Scope)[];
const QUERY_OR_NAME_KEYS = ["links", "without", "nodes", "project"];

/** A flag that is off and a least degree of 0 are as good as absent, but a query for "0" is not. */
function isSet(key: string, value = ""): boolean {
  const isOff = !QUERY_OR_NAME_KEYS.includes(key) && /^(false|off|no|0)$/i.test(value);
  return value.trim() !== "" && (!isOff || key === "backbone");
}

/** Returns those of the settings that narrow the scope. */
export function scopeSettings(settings: Settings): Settings {
  return Object.fromEntries(
    SCOPE_KEYS.filter((key) => isSet(key, settings[key])).map((key) => [key, `${settings[key]}`]),
  );
}

export function withoutScope(settings: Settings): Settings {
  return Object.fromEntries(
    Object.entries(settings).filter(([key]) => !Object.hasOwn(PHRASES, key)),
  );
}

export function settingsOfScope({ without = [], ...others }: Scope = {}): Settings {
  const typed = Object.entries(others).map(([key, value]) => [key, `${value ?? ""}`]);
  return scopeSettings({ ...Object.fromEntries(typed), without: without.join(LIST_SEPARATOR) });
}

/** Writes a phrase such as "links with weight >= 2; largest component", or else nothing. */
export function describeScope(settings: Settings): string {
  return Object.entries(scopeSettings(settings))
    .map(([key, value]) => PHRASES[key as keyof Scope](value))
    .join("; ");
}

/** Whether the run had other links between its nodes than those that the picture draws. */
export function changesLinks({ links, project, backbone }: Scope): boolean {
  return Boolean(links || project || backbone);
}
