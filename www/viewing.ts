// Which views are open, and how the camera stands.

import { batch, effect, signal } from "@preact/signals";
import type { Summary } from "coterie-wasm";
import type { Box, Camera } from "./paint/picture";
import { focus, isFocused, select, selectedNode, selection } from "./selection";
import { layout } from "./state";

export const ZOOM_RANGE: [number, number] = [0.5, 400];
const WHOLE: Camera = { k: 1, x: 0, y: 0 };
/** A larger network opens on the map of its communities. */
const MOST_NODES_SHOWN_FIRST = 20_000;
/** So many nodes in view are few enough to tell apart. */
const NODES_IN_A_CLOSE_VIEW = 800;

export type StageView = "network" | "communities" | "matrix";
export type DrawerView =
  "nodes" | "attributes" | "runs" | "compare" | "sweep" | "convergence" | "experiment";

export const stageView = signal<StageView>("network");
export const drawerView = signal<DrawerView | undefined>(undefined);
/** Without a column, the ground truth. Undefined colours by community. */
export const colourBy = signal<{ column?: string } | undefined>(undefined);
/** What the shown run is compared with: a run's number, or the ground truth. */
export const comparedWith = signal<number | "truth" | undefined>(undefined);
/** The canvases of a comparison share it. */
export const camera = signal(WHOLE);

/** Large type, and the left panel folded away. */
export const isPresenting = signal(false);
effect(() => {
  document.documentElement.classList.toggle("presenting", isPresenting.value);
});

export function fit(): void {
  camera.value = WHOLE;
}

export function showView(view: StageView): void {
  batch(() => {
    if (stageView.value !== view) fit();
    stageView.value = view;
    if (view !== "network") isFocused.value = false;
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

export function setFocus(isOn: boolean): void {
  batch(() => {
    isFocused.value = isOn;
    if (isOn) stageView.value = "network";
  });
}

// A focus has a plane of its own.
effect(() => {
  isFocused.value;
  fit();
});

export function cameraOn(node: number, positions: Float32Array, bounds: Box): Omit<Camera, "k"> {
  const extent = Math.max(bounds.width, bounds.height);
  return {
    x: ((positions[2 * node] ?? 0) - bounds.x - bounds.width / 2) / extent,
    y: ((positions[2 * node + 1] ?? 0) - bounds.y - bounds.height / 2) / extent,
  };
}

/** Selects it, and brings it to the middle if it cannot be made out in the whole. */
export function goToNode(node: number): void {
  const { positions, bounds } = layout.peek() ?? {};
  const [own, around] = [selection.peek()?.nodes, focus.peek()?.neighbours];
  const isInFocus = around && (around.includes(node) || own?.includes(node));
  if (!isInFocus) isFocused.value = false;
  batch(() => {
    selectedNode.value = node;
    if (!positions || !bounds || isInFocus || stageView.peek() === "matrix") return;
    showView("network");
    const k = Math.max(camera.peek().k, Math.sqrt(positions.length / 2 / NODES_IN_A_CLOSE_VIEW));
    if (k > 1) camera.value = { k, ...cameraOn(node, positions, bounds) };
  });
}
