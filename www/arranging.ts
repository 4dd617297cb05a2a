// Where the nodes stand. They are arranged for the first result, and stay until the user asks.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Shares } from "coterie-wasm";
import type { Arrangement, Run } from "./engine/types";
import type { Point } from "./paint/picture";
import { boundsOf } from "./paint/scene";
import { activity, data, layout } from "./state";
import { engine, fail } from "./tasks";

/** The layout that is under way. */
export const pending = signal<Arrangement | undefined>(undefined);
/** For a network whose first run was cancelled or failed. The first result replaces it. */
const FOR_NOW: Arrangement = {};
const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");
let isSettling = false;

const stage = computed(() => {
  const now = layout.value;
  return now && (now.isSettled ? now.positions : (now.arrangement ?? FOR_NOW));
});
/** The positions as a layout begins, and again once it has settled. */
export const steadyPositions = computed(() => stage.value && layout.peek()?.positions);

export function arrangeByLinks(): void {
  pending.value = {};
}

export function arrangeApart(groups: Shares): void {
  const isApart = layout.value?.arrangement?.groups !== undefined;
  pending.value = { groups, start: isApart ? layout.value?.positions : undefined };
}

export function forgetLayout(): void {
  layout.value = undefined;
  pending.value = undefined;
}

export function standAt(positions: Float32Array): void {
  layout.value = { positions, isSettled: true, bounds: boundsOf(positions) };
  pending.value = undefined;
}

/** For positions that were stored with `found`. */
export function recallGrouping(by: "this" | "other" | "none" | undefined, found: Run): void {
  const own = found.groupings[0]?.memberships;
  if (!by || !own || !layout.value) return;
  const groups = { this: own, other: { ...own }, none: undefined }[by];
  layout.value = { ...layout.value, arrangement: { groups } };
}

/** Ends any layout under way, which would take the node back. */
export function moveNode(node: number, to: Point, isHeld: boolean): void {
  batch(() => {
    if (!layout.value) return;
    const positions = layout.value.positions.slice();
    positions.set(to, 2 * node);
    layout.value = { ...layout.value, positions, isSettled: true, isHeld };
    pending.value = undefined;
  });
}

async function settleOnce(arrangement: Arrangement): Promise<void> {
  const slice = await engine.settle(arrangement);
  if (pending.value !== arrangement) return;
  if (lessMotion.matches && !slice.isSettled && layout.value) return;
  batch(() => {
    layout.value = { ...slice, arrangement, bounds: boundsOf(slice.positions) };
    if (slice.isSettled) pending.value = undefined;
  });
}

/** Groups that are no better than chance would look real if they were drawn apart. */
export async function arrangeFirst({ groupings: [found], verdict }: Run): Promise<void> {
  if (layout.value && layout.value.arrangement !== FOR_NOW) return;
  const isWorthIt = found && found.communities.length > 1 && verdict?.structure !== "none";
  const asked = pending.value === FOR_NOW ? undefined : pending.value;
  pending.value = asked ?? (isWorthIt ? { groups: found.memberships } : {});
  layout.value = undefined;
  await settleOnce(pending.value);
}

/** Streams positions until the layout has settled, and gives way to any task. */
async function keepSettling(): Promise<void> {
  if (isSettling) return;
  isSettling = true;
  while (pending.value && activity.value.kind !== "working") {
    await settleOnce(pending.value).catch((error) => {
      if (!pending.value || activity.value.kind === "working") return;
      pending.value = undefined;
      fail(error, true);
    });
  }
  isSettling = false;
}

effect(() => {
  if (!data.value || activity.value.kind === "working") return;
  if (!layout.peek() && !pending.peek() && !isSettling) pending.value = FOR_NOW;
  if (pending.value) queueMicrotask(keepSettling);
});
