// The URL's fragment: #example=countries&method=cesna&communities=10&seed=1&threads=2

import type { Choice } from "coterie-wasm";
import type { Request } from "./engine/types";
import type { OpenData, Settings } from "./state";

const EXAMPLE = "example";
/** Before a generator's settings. */
export const OF_EXAMPLE = "example.";
/** Before a choice of how to read the example: `read.type.region=truth`. */
const CHOICE = "read.";

export interface Link {
  settings: Settings;
  origin: Settings;
  choices: Choice[];
  /** In a lesson. */
  place: { lesson?: string; step?: string };
}

export function inFragment(fragment = location.hash): Link {
  const link: Link = { settings: {}, origin: {}, choices: [], place: {} };
  for (const [key, value] of new URLSearchParams(fragment.slice(fragment.indexOf("#") + 1))) {
    const [what = "", ...of] = key.slice(CHOICE.length).split(".");
    if (key === EXAMPLE || key.startsWith(OF_EXAMPLE)) link.origin[key] = value;
    else if (key.startsWith(CHOICE)) link.choices.push({ what, of: of.join("."), value });
    else if (key === "lesson" || key === "step") link.place[key] = value;
    else link.settings[key] = value;
  }
  return link;
}

export function originOf({ id, values, seed }: Request): Settings {
  const own = Object.entries({ ...values, seed: `${seed}` }).filter(([, value]) => value !== "");
  return {
    [EXAMPLE]: id,
    ...Object.fromEntries(own.map(([name, value]) => [OF_EXAMPLE + name, value])),
  };
}

export function generatedBy({ [EXAMPLE]: id = "", ...own }: Settings): Request {
  const named = Object.entries(own).map(([key, value]) => [key.slice(OF_EXAMPLE.length), value]);
  const { seed = "1", ...values } = Object.fromEntries(named);
  return { id, values, seed: Number(seed) };
}

/** It names the data only if that is an example. */
export function linkTo(open: OpenData | undefined, settings: Settings): string {
  const choices = (open?.origin ? open.source.choices : []).map(({ what, of, value }) => [
    `${CHOICE}${what}.${of}`,
    value,
  ]);
  const url = new URL(location.href);
  url.hash = `${new URLSearchParams([...Object.entries(open?.origin ?? {}), ...choices, ...Object.entries(settings)])}`;
  return url.href;
}
