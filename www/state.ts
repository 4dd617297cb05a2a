// The open data and its results. Only actions change these.

import { computed, signal } from "@preact/signals";
import type { Arrangement, Network, Progress, Run, Slice, Source } from "./engine/types";
import type { Example } from "./examples";
import type { Box } from "./paint/picture";

/** Settings are text, as typed in a form or a URL. One that is absent has its default. */
export type Settings = Record<string, string>;

export interface OpenData extends Network {
  source: Source;
  title: string;
  example?: Example;
  /** An example or a generated network has these keys in a link that opens it. */
  origin?: Settings;
  /**
   * If the last files came while others were open, this says whether they were added, and holds the
   * source for the opposite choice.
   */
  alternative?: { wasAdded: boolean; source: Source };
  /** The data has an id only if the browser stores it. */
  storageId?: string;
}

export interface RunRecord extends Run {
  /** Runs are numbered from 1, in the order in which they ran. */
  number: number;
  settings: Settings;
  /** A draft comes from a slider that is still moving, and the next run replaces it. */
  isDraft?: boolean;
}

export interface Layout extends Slice {
  /** Dragging a node does not change the bounds, or the whole picture would shift. */
  bounds: Box;
  /** Positions that were stored may have no arrangement. */
  arrangement?: Arrangement;
  isDragging?: boolean;
}

export type Activity =
  | { kind: "idle" }
  | { kind: "working"; progress: Progress }
  | { kind: "cancelled" }
  | { kind: "failed"; message: string; keepsResult: boolean; cause?: unknown };

export const data = signal<OpenData | undefined>(undefined);
export const layout = signal<Layout | undefined>(undefined);
export const runs = signal<RunRecord[]>([]);
export const shownRun = signal<RunRecord | undefined>(undefined);
export const activity = signal<Activity>({ kind: "idle" });
export const storageFailure = signal<string | undefined>(undefined);
export const isReviewing = signal(false);

/** The index of the shown grouping: 0 is the run's result, and the others are its parts. */
export const shownPart = signal(0);
export const shownGrouping = computed(() => shownRun.value?.groupings[shownPart.value]);
/** This is true if the shown communities are no better than chance. */
export const hasNoStructure = computed(() => shownRun.value?.verdict?.structure === "none");

/** This is the value of `<body data-state>`, which users' scripts rely on. */
export const pageState = computed((): "empty" | "working" | "ready" | "error" => {
  const { kind } = activity.value;
  if (kind === "working") return "working";
  if (kind === "failed") return "error";
  return shownRun.value ? "ready" : "empty";
});
