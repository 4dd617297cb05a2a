// The names that the user gives to communities. A name belongs to a set of members, so it carries
// over to any run that finds the same set.

import { batch } from "@preact/signals";
import { data } from "../data/open-data";
import type { Grouping, NewName, Run } from "../engine/types";
import { membersOf } from "../graph/memberships";
import { nodeName } from "../graph/nodes";
import { reportFailure } from "../tasks/activity";
import { engine } from "../tasks/engine";
import { type RunRecord, runs, shownPart, shownRun } from "./records";

export const renaming = { done: Promise.resolve() };
/**
 * Maps each `memberSetKey` to its name. Stored work holds these keys, so their format must not
 * change.
 */
export const customNames = new Map<string, string>();

/**
 * Identifies a set of members in any order, by its size and the sum of the FNV-1a hashes of their
 * names.
 */
function memberSetKey({ memberships }: Grouping, community: number): string {
  const graph = data.value?.graph;
  const members = membersOf(memberships, community);
  const hash = (text: string): number =>
    text
      .split("")
      .reduce(
        (sum, character) => Math.imul(sum ^ character.charCodeAt(0), 16777619),
        2166136261,
      ) >>> 0;
  return `${members.length} ${members.reduce((sum, node) => sum + hash(graph ? nodeName(graph, node) : ""), 0)}`;
}

/** Takes the user's names from a stored result, so that later runs get them too. */
export function collectCustomNames({ groupings }: Run): void {
  for (const grouping of groupings) {
    for (const [index, { is_named, label }] of grouping.communities.entries())
      if (is_named) customNames.set(memberSetKey(grouping, index), label);
  }
}

export async function withCustomNames(result: Run): Promise<Run> {
  const sizes = new Set([...customNames.keys()].map((key) => Number.parseInt(key, 10)));
  const names = result.groupings.flatMap((grouping, part) =>
    grouping.communities.flatMap(({ size }, index): NewName[] => {
      const name = sizes.has(size) && customNames.get(memberSetKey(grouping, index));
      return name ? [[part, index, name]] : [];
    }),
  );
  if (names.length === 0) return result;
  return {
    ...(await engine.rename(result.saved, names)),
    seconds: result.seconds,
    threads: result.threads,
  };
}

function updateRecord(number: number, change: (record: RunRecord) => Partial<RunRecord>): void {
  batch(() => {
    runs.value = runs.value.map((other) =>
      other.number === number ? { ...other, ...change(other) } : other,
    );
    if (shownRun.value?.number === number)
      shownRun.value = runs.value.find((other) => other.number === number);
  });
}

/** Shows the name at once, and updates the JSON and the saved form when the engine is free. */
export function renameCommunity(community: number, label: string): void {
  const record = shownRun.value;
  const part = shownPart.value;
  const shown = record?.groupings[part];
  if (!record || !shown) return;
  customNames.set(memberSetKey(shown, community), label);
  const communities = shown.communities.map((entry, index) =>
    index === community ? { ...entry, label } : entry,
  );
  updateRecord(record.number, ({ groupings }) => ({
    isDraft: false,
    groupings: groupings.with(part, { ...shown, communities }),
  }));
  // Run numbers restart with other data, so the run is recognised by the identity of its array.
  const currentRecord = (): RunRecord | undefined =>
    runs.value.find((other) => other.objective === record.objective);
  const store = async (): Promise<void> => {
    const before = currentRecord();
    if (!before) return;
    const { json, saved } = await engine.rename(before.saved, [[part, community, label]]);
    if (currentRecord()) updateRecord(record.number, () => ({ json, saved }));
  };
  renaming.done = renaming.done
    .then(store)
    .catch((error) => currentRecord() && reportFailure(error));
}
