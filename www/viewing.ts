// Which views are open, and how the camera stands.

import { batch, signal } from "@preact/signals";
import type { Summary } from "coterie-wasm";
import type { Box, Camera } from "./paint/picture";
import { boundsOf } from "./paint/scene";
import { select, selectedNode } from "./selection";
import { layout } from "./state";

export const ZOOM_RANGE: [number, number] = [0.5, 400];
const WHOLE: Camera = { k: 1, x: 0, y: 0 };
/** A larger network opens on the map of its communities. */
const MOST_NODES_SHOWN_FIRST = 20_000;
/** So many nodes in view are few enough to have labels. */
const NODES_IN_A_CLOSE_VIEW = 120;

export type StageView = "network" | "communities" | "matrix";
export type DrawerView = "nodes" | "attributes" | "runs" | "compare" | "sweep" | "convergence";

export const stageView = signal<StageView>("network");
export const drawerView = signal<DrawerView | undefined>(undefined);
/** Without a column, the ground truth. Undefined colours by community. */
export const colourBy = signal<{ column?: string } | undefined>(undefined);
/** What the shown run is compared with: a run's number, or the ground truth. */
export const comparedWith = signal<number | "truth" | undefined>(undefined);
/** The canvases of a comparison share it. */
export const camera = signal(WHOLE);

export function fit(): void {
  camera.value = WHOLE;
}

export function showView(view: StageView): void {
  batch(() => {
    if (stageView.value !== view) fit();
    stageView.value = view;
  });
}

export function resetViews(summary: Summary | undefined, isSameNetwork: boolean): void {
  select(undefined);
  colourBy.value = undefined;
  comparedWith.value = undefined;
  if (isSameNetwork) return;
  stageView.value = (summary?.nodes ?? 0) > MOST_NODES_SHOWN_FIRST ? "communities" : "network";
  fit();
}

function lookAt(box: Box, k: number): void {
  const whole = layout.peek()?.bounds;
  if (!whole) return;
  const extent = Math.max(whole.width, whole.height);
  batch(() => {
    stageView.value = "network";
    camera.value = {
      k: Math.min(Math.max(k, 1), ZOOM_RANGE[1]),
      x: (box.x + box.width / 2 - whole.x - whole.width / 2) / extent,
      y: (box.y + box.height / 2 - whole.y - whole.height / 2) / extent,
    };
  });
}

/** The zoom at which nodes have labels. */
function closeZoom(positions: Float32Array): number {
  return Math.sqrt(positions.length / 2 / NODES_IN_A_CLOSE_VIEW);
}

export function fitTo(nodes: Uint32Array): void {
  const { positions, bounds } = layout.peek() ?? {};
  if (!positions || !bounds) return;
  const box = boundsOf(positions, nodes);
  lookAt(
    box,
    Math.min(
      0.9 * Math.min(bounds.width / box.width, bounds.height / box.height),
      4 * closeZoom(positions),
    ),
  );
}

/** Selects it, and brings it to the middle at a zoom where it can be made out. */
export function goToNode(node: number): void {
  const positions = layout.peek()?.positions;
  batch(() => {
    selectedNode.value = node;
    if (!positions || stageView.peek() === "matrix") return;
    const k = Math.max(
      stageView.peek() === "network" ? camera.peek().k : 1,
      closeZoom(positions) / 3,
    );
    if (k > 1) lookAt(boundsOf(positions, Uint32Array.of(node)), k);
    else showView("network");
  });
}
