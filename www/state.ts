// The open data and its results. Only actions change these.

import { computed, signal } from "@preact/signals";
import type { Arrangement, Network, Progress, Run, Slice, Source } from "./engine/types";
import type { Example } from "./examples";
import type { Box } from "./paint/picture";

/** As typed. What is absent has its default. */
export type Settings = Record<string, string>;

export interface OpenData extends Network {
  source: Source;
  title: string;
  example?: Example;
  /** For an example or a generated network: the keys of a link that opens it. */
  origin?: Settings;
  /** If the last files came while others were open: what was done, and what else could be. */
  otherWay?: { wasAdded: boolean; source: Source };
  /** Its id in the browser's store. */
  storedAs?: string;
}

export interface KeptRun extends Run {
  /** From 1, in the order of running. */
  number: number;
  settings: Settings;
  /** Of a slider that is still moving. The next run takes its place. */
  isDraft?: boolean;
}

export interface Layout extends Slice {
  /** Dragging a node does not change these, or the whole picture would shift. */
  bounds: Box;
  /** Absent for positions that were stored. */
  arrangement?: Arrangement;
  /** While a node is being dragged. */
  isHeld?: boolean;
}

export type Activity =
  | { kind: "idle" }
  | { kind: "working"; progress: Progress }
  | { kind: "cancelled" }
  | { kind: "failed"; message: string; keepsResult: boolean; cause?: unknown };

export const data = signal<OpenData | undefined>(undefined);
export const layout = signal<Layout | undefined>(undefined);
export const runs = signal<KeptRun[]>([]);
/** The one that is shown. */
export const run = signal<KeptRun | undefined>(undefined);
export const activity = signal<Activity>({ kind: "idle" });
export const storeFailure = signal<string | undefined>(undefined);
export const isReviewing = signal(false);

/** Which of the run's groupings is shown: 0 is its result, and the others are its parts. */
export const shownPart = signal(0);
export const grouping = computed(() => run.value?.groupings[shownPart.value]);
/** Whether the communities shown are no better than chance. */
export const isChance = computed(() => run.value?.verdict?.structure === "none");

/** The value of `<body data-state>`. */
export const pageState = computed((): "empty" | "working" | "ready" | "error" => {
  const { kind } = activity.value;
  if (kind === "working") return "working";
  if (kind === "failed") return "error";
  return run.value ? "ready" : "empty";
});
