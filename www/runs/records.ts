// Every run on the open data, and which of them is shown.

import { computed, signal } from "@preact/signals";
import type { Score, TreeNode } from "coterie-wasm";
import type { Grouping, Run, StoredRun } from "../engine/types";
import type { Settings } from "../platform/fragment";
import type { Branch } from "./level-tree";
import { DEFAULT_SEED, settingsOf } from "./request";
import { describeScope, withoutScope } from "./scope";

export interface RunRecord extends Run {
  /** Runs are numbered from 1, in the order in which they ran. */
  number: number;
  settings: Settings;
  /** A draft comes from a slider that is still moving, and the next run replaces it. */
  isDraft?: boolean;
}

export const runs = signal<RunRecord[]>([]);
export const shownRun = signal<RunRecord | undefined>(undefined);

/** The index of the shown grouping: 0 is the run's result, and the others are its parts. */
export const shownPart = signal(0);

/** Another level of a result, or the parts of one of its groups. */
interface LevelView {
  /** The view holds only while the run with these levels is shown. */
  tree: TreeNode[][];
  level: number;
  /** The groups that were opened one within the other, starting at `level`. */
  trail: Branch[];
  /** The place in the tree of each of the grouping's communities. */
  branches: Branch[];
  grouping: Grouping;
}

export const levelView = signal<LevelView | undefined>(undefined);
export const shownLevel = computed(() =>
  levelView.value?.tree === shownRun.value?.levels ? levelView.value : undefined,
);
export const shownGrouping = computed(
  () => shownLevel.value?.grouping ?? shownRun.value?.groupings[shownPart.value],
);
export const isResultShown = computed(() => shownPart.value === 0 && !shownLevel.value);
/** Writes a phrase such as ", level 2" or ", by links", or nothing for the result itself. */
export const shownAspect = computed(() =>
  isResultShown.value ? "" : `, ${shownLevel.value ? "" : "by "}${shownGrouping.value?.name}`,
);

/** This keeps its identity when a community is renamed, so that a new name repeats no query. */
export const shownMemberships = computed(() => shownGrouping.value?.memberships);
/** This is true if the shown communities are no better than chance. */
export const hasNoStructure = computed(() => shownRun.value?.verdict?.structure === "none");

/** The shown run is compared with the run of this number, or with the ground truth. */
export const comparedWith = signal<number | "truth" | undefined>(undefined);

export function storedRunOf({ saved, groupings }: Run): StoredRun {
  return { result: saved, colours: groupings.map(({ colours }) => colours) };
}

/** Lists the parameters and the seed that differ from their defaults, any scope, and any edit. */
export function describeChanges(record: Run): string {
  const settings = settingsOf(record);
  const { method: _, seed, ...changed } = withoutScope(settings);
  const entries = Object.entries({
    ...changed,
    seed: record.seed === DEFAULT_SEED ? "" : seed,
  }).filter(([, value]) => value);
  const parameters = entries.map(([name, value]) => `${name} = ${value}`);
  return [...parameters, describeScope(settings), record.edited && "edited"]
    .filter(Boolean)
    .join(", ");
}

export function runTitle(record: RunRecord): string {
  return [`Run ${record.number}: ${record.title}`, describeChanges(record)]
    .filter(Boolean)
    .join(", ");
}

/** For these scores, higher is better. */
export const RANKED_SCORES = ["f1", "overlapping_nmi", "nmi", "modularity"];

export function scoreOf(record: RunRecord | undefined, id: string): Score | undefined {
  return record?.groupings[0]?.scores.find((score) => score.id === id);
}
