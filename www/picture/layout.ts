// The nodes' positions. They are laid out for the first result, and stay until the user asks for
// another layout.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Memberships } from "coterie-wasm";
import { data } from "../data/open-data";
import type { Arrangement, LayoutFrame, Run } from "../engine/types";
import { type Box, boundsOf, type Point } from "../graph/geometry";
import { activity, reportFailure } from "../tasks/activity";
import { engine } from "../tasks/engine";

export interface Layout extends LayoutFrame {
  /** Dragging a node does not change the bounds, or the whole picture would shift. */
  bounds: Box;
  /** Positions that were stored may have no arrangement. */
  arrangement?: Arrangement;
  isDragging?: boolean;
}

export const layout = signal<Layout | undefined>(undefined);

/** The arrangement that the engine is still computing, if there is one. */
export const pendingArrangement = signal<Arrangement | undefined>(undefined);
/** A network whose first run was cancelled or failed gets this layout until it has a result. */
const PROVISIONAL: Arrangement = {};
const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
let isSettling = false;

const layoutPhase = computed(() => {
  const current = layout.value;
  return current && (current.isSettled ? current.positions : (current.arrangement ?? PROVISIONAL));
});
/**
 * These positions change only as a layout begins and as it settles, so that queries are not
 * repeated for every slice.
 */
export const steadyPositions = computed(() => layoutPhase.value && layout.peek()?.positions);

export function arrangeByLinks(): void {
  pendingArrangement.value = {};
}

export function arrangeByGroups(groups: Memberships): void {
  const isGrouped = layout.value?.arrangement?.groups !== undefined;
  pendingArrangement.value = { groups, start: isGrouped ? layout.value?.positions : undefined };
}

export function forgetLayout(): void {
  layout.value = undefined;
  pendingArrangement.value = undefined;
}

export function restorePositions(positions: Float32Array): void {
  layout.value = { positions, isSettled: true, bounds: boundsOf(positions) };
  pendingArrangement.value = undefined;
}

/** Records which communities the stored positions draw apart, so that the toolbar can say so. */
export function restoreArrangement(
  groupedBy: "this" | "other" | "none" | undefined,
  run: Run,
): void {
  const memberships = run.groupings[0]?.memberships;
  if (!groupedBy || !memberships || !layout.value) return;
  const groups = { this: memberships, other: { ...memberships }, none: undefined }[groupedBy];
  layout.value = { ...layout.value, arrangement: { groups } };
}

/** Moving a node ends any running layout, which would pull the node back. */
export function moveNode(node: number, point: Point, isDragging: boolean): void {
  batch(() => {
    if (!layout.value) return;
    const positions = layout.value.positions.slice();
    positions.set(point, 2 * node);
    layout.value = { ...layout.value, positions, isSettled: true, isDragging };
    pendingArrangement.value = undefined;
  });
}

async function advanceLayout(arrangement: Arrangement): Promise<void> {
  const slice = await engine.settle(arrangement);
  if (!slice || pendingArrangement.value !== arrangement) return;
  if (reducedMotion.matches && !slice.isSettled && layout.value) return;
  batch(() => {
    layout.value = { ...slice, arrangement, bounds: boundsOf(slice.positions) };
    if (slice.isSettled) pendingArrangement.value = undefined;
  });
}

/** Groups that are no better than chance would look real if they were drawn apart. */
export async function arrangeForFirstRun({ groupings: [grouping], verdict }: Run): Promise<void> {
  if (layout.value && layout.value.arrangement !== PROVISIONAL) return;
  const shouldGroup = grouping && grouping.communities.length > 1 && verdict?.structure !== "none";
  const requested = pendingArrangement.value === PROVISIONAL ? undefined : pendingArrangement.value;
  pendingArrangement.value = requested ?? (shouldGroup ? { groups: grouping.memberships } : {});
  layout.value = undefined;
  await advanceLayout(pendingArrangement.value);
}

/** Streams positions until the layout has settled, and gives way to any task. */
async function keepSettling(): Promise<void> {
  if (isSettling) return;
  isSettling = true;
  while (pendingArrangement.value && activity.value.kind !== "working") {
    await advanceLayout(pendingArrangement.value).catch((error) => {
      if (!pendingArrangement.value || activity.value.kind === "working") return;
      pendingArrangement.value = undefined;
      reportFailure(error);
    });
  }
  isSettling = false;
}

effect(() => {
  if (!data.value || activity.value.kind === "working") return;
  if (!layout.peek() && !pendingArrangement.peek() && !isSettling)
    pendingArrangement.value = PROVISIONAL;
  if (pendingArrangement.value) queueMicrotask(keepSettling);
});
