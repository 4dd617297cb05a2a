// The user's own names. A name belongs to a set of members, in whichever run that turns up.

import { batch } from "@preact/signals";
import type { Grouping, NewName, Run } from "./engine/types";
import { membersOf, nameOf } from "./memberships";
import { data, type KeptRun, run, runs, shownPart } from "./state";
import { engine, fail } from "./tasks";

export const renaming = { done: Promise.resolve() };
/** By `keyOf`, which stored work holds too. */
export const ownNames = new Map<string, string>();

/** The size, and the sum of the FNV-1a hashes of the members' names. */
function keyOf({ memberships }: Grouping, community: number): string {
  const [graph, members] = [data.value?.graph, membersOf(memberships, community)];
  const hash = (text: string): number =>
    text
      .split("")
      .reduce((sum, letter) => Math.imul(sum ^ letter.charCodeAt(0), 16777619), 2166136261) >>> 0;
  return `${members.length} ${members.reduce((sum, node) => sum + hash(graph ? nameOf(graph, node) : ""), 0)}`;
}

/** Of a result that was stored. */
export function learnNames({ groupings }: Run): void {
  for (const each of groupings) {
    for (const [at, { is_named, label }] of each.communities.entries())
      if (is_named) ownNames.set(keyOf(each, at), label);
  }
}

export async function withOwnNames(found: Run): Promise<Run> {
  const sizes = new Set([...ownNames.keys()].map((key) => Number.parseInt(key, 10)));
  const names = found.groupings.flatMap((each, part) =>
    each.communities.flatMap(({ size }, at): NewName[] => {
      const name = sizes.has(size) && ownNames.get(keyOf(each, at));
      return name ? [[part, at, name]] : [];
    }),
  );
  if (names.length === 0) return found;
  return {
    ...(await engine.rename(found.saved, names)),
    seconds: found.seconds,
    threads: found.threads,
  };
}

function amend(number: number, change: (kept: KeptRun) => Partial<KeptRun>): void {
  batch(() => {
    runs.value = runs.value.map((each) =>
      each.number === number ? { ...each, ...change(each) } : each,
    );
    if (run.value?.number === number) run.value = runs.value.find((each) => each.number === number);
  });
}

/** The name shows at once. The stored forms of the result follow when the engine is free. */
export function rename(community: number, label: string): void {
  const [kept, part] = [run.value, shownPart.value];
  const shown = kept?.groupings[part];
  if (!kept || !shown) return;
  ownNames.set(keyOf(shown, community), label);
  const communities = shown.communities.map((own, at) =>
    at === community ? { ...own, label } : own,
  );
  amend(kept.number, ({ groupings }) => ({
    isDraft: false,
    groupings: groupings.with(part, { ...shown, communities }),
  }));
  // The numbers start again with other data, but these arrays are the run's own.
  const current = (): KeptRun | undefined =>
    runs.value.find((each) => each.objective === kept.objective);
  const store = async (): Promise<void> => {
    const before = current();
    if (!before) return;
    const { json, saved } = await engine.rename(before.saved, [[part, community, label]]);
    if (current()) amend(kept.number, () => ({ json, saved }));
  };
  renaming.done = renaming.done.then(store).catch((error) => current() && fail(error, true));
}
