// Reads and writes the URL's fragment, as in #example=countries&method=cesna&seed=1. Shared links
// hold these keys, so they must never change.

import type { Choice } from "coterie-wasm";
import type { Request, Source } from "../engine/types";

const EXAMPLE_KEY = "example";
/** Keys with this prefix are a generator's parameters, as in `example.nodes=240`. */
export const GENERATOR_PREFIX = "example.";
/** Keys with this prefix say how to read the example, as in `read.type.region=truth`. */
const CHOICE_PREFIX = "read.";
/** A list is one setting, with this between its items. In a URL, its key is repeated instead. */
export const LIST_SEPARATOR = "\u001f";
/** These keys may be repeated, as their flags may. Their values are joined by this text. */
const JOINERS = new Map([
  ["without", LIST_SEPARATOR],
  ["nodes", ", "],
  ["links", ", "],
]);
/** These keys need no value, as in `#directed`. */
const FLAG_KEYS = ["directed", "largest_component"];

/** Settings are text, as typed in a form or a URL. One that is absent has its default. */
export type Settings = Record<string, string>;

export interface Link {
  settings: Settings;
  origin: Settings;
  choices: Choice[];
  lessonStep: { lesson?: string; step?: string };
}

export function parseFragment(fragment = location.hash): Link {
  const link: Link = { settings: {}, origin: {}, choices: [], lessonStep: {} };
  for (const [key, value] of new URLSearchParams(fragment.slice(fragment.indexOf("#") + 1))) {
    const [what = "", ...of] = key.slice(CHOICE_PREFIX.length).split(".");
    if (key === EXAMPLE_KEY || key.startsWith(GENERATOR_PREFIX)) link.origin[key] = value;
    else if (key.startsWith(CHOICE_PREFIX)) link.choices.push({ what, of: of.join("."), value });
    else if (key === "lesson" || key === "step") link.lessonStep[key] = value;
    else if (JOINERS.has(key))
      link.settings[key] = [link.settings[key], value].filter(Boolean).join(JOINERS.get(key));
    else link.settings[key] = value === "" && FLAG_KEYS.includes(key) ? "true" : value;
  }
  return link;
}

export function originOf({ id, values, seed }: Request): Settings {
  const parameters = Object.entries({ ...values, seed: `${seed}` }).filter(
    ([, value]) => value !== "",
  );
  return {
    [EXAMPLE_KEY]: id,
    ...Object.fromEntries(parameters.map(([name, value]) => [GENERATOR_PREFIX + name, value])),
  };
}

export function generatorRequestOf({ [EXAMPLE_KEY]: id = "", ...parameters }: Settings): Request {
  const entries = Object.entries(parameters).map(([key, value]) => [
    key.slice(GENERATOR_PREFIX.length),
    value,
  ]);
  const { seed = "1", ...values } = Object.fromEntries(entries);
  return { id, values, seed: Number(seed) };
}

/** Returns the page's URL with these settings. It names the data only if that is an example. */
export function linkTo(
  dataset: { origin?: Settings; source: Source } | undefined,
  settings: Settings,
): string {
  const choices = (dataset?.origin ? dataset.source.choices : []).map(({ what, of, value }) => [
    `${CHOICE_PREFIX}${what}.${of}`,
    value,
  ]);
  const values = Object.entries(settings).flatMap(([key, value]) =>
    value.split(LIST_SEPARATOR).map((item) => [key, item]),
  );
  const url = new URL(location.href);
  url.hash = `${new URLSearchParams([...Object.entries(dataset?.origin ?? {}), ...choices, ...values])}`;
  return url.href;
}
