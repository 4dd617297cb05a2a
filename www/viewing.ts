// Which views are open, and how the camera stands.

import { batch, effect, signal } from "@preact/signals";
import type { Summary } from "coterie-wasm";
import type { Box, Camera } from "./paint/picture";
import { focusLayout, isFocused, select, selectedNode, selection } from "./selection";
import { layout } from "./state";

export const ZOOM_RANGE: [number, number] = [0.5, 400];
const FITTED: Camera = { k: 1, x: 0, y: 0 };
/** A larger network opens on the map of its communities. */
const MAX_NODES_FOR_NETWORK_VIEW = 20_000;
/** This many nodes in view are few enough to tell apart. */
const NODES_IN_A_CLOSE_VIEW = 800;

export type StageView = "network" | "communities" | "matrix";
export type DrawerView =
  "nodes" | "attributes" | "runs" | "compare" | "sweep" | "convergence" | "experiment";

export const stageView = signal<StageView>("network");
export const drawerView = signal<DrawerView | undefined>(undefined);
/**
 * Nodes are coloured by this column, by the ground truth if it names none, or by community if it is
 * undefined.
 */
export const colourBy = signal<{ column?: string } | undefined>(undefined);
/** The shown run is compared with the run of this number, or with the ground truth. */
export const comparedWith = signal<number | "truth" | undefined>(undefined);
/** The two canvases of a comparison share one camera. */
export const camera = signal(FITTED);

/** Presenting enlarges the text and hides the left panel. */
export const isPresenting = signal(false);
effect(() => {
  document.documentElement.classList.toggle("presenting", isPresenting.value);
});

export function fitCamera(): void {
  camera.value = FITTED;
}

export function showView(view: StageView): void {
  batch(() => {
    if (stageView.value !== view) fitCamera();
    stageView.value = view;
    if (view !== "network") isFocused.value = false;
  });
}

export function resetViews(summary: Summary | undefined, isSameNetwork: boolean): void {
  select(undefined);
  colourBy.value = undefined;
  comparedWith.value = undefined;
  if (isSameNetwork) return;
  stageView.value = (summary?.nodes ?? 0) > MAX_NODES_FOR_NETWORK_VIEW ? "communities" : "network";
  fitCamera();
}

export function setFocus(isOn: boolean): void {
  batch(() => {
    isFocused.value = isOn;
    if (isOn) stageView.value = "network";
  });
}

// A focus has its own coordinates, so the camera starts afresh on the way in and out.
effect(() => {
  isFocused.value;
  fitCamera();
});

export function cameraOffsetOf(
  node: number,
  positions: Float32Array,
  bounds: Box,
): Omit<Camera, "k"> {
  const extent = Math.max(bounds.width, bounds.height);
  return {
    x: ((positions[2 * node] ?? 0) - bounds.x - bounds.width / 2) / extent,
    y: ((positions[2 * node + 1] ?? 0) - bounds.y - bounds.height / 2) / extent,
  };
}

/** Selects a node, and zooms in on it if there are too many to make it out. */
export function goToNode(node: number): void {
  const { positions, bounds } = layout.peek() ?? {};
  const selected = selection.peek()?.nodes;
  const neighbours = focusLayout.peek()?.neighbours;
  const isInFocus = neighbours && (neighbours.includes(node) || selected?.includes(node));
  if (!isInFocus) isFocused.value = false;
  batch(() => {
    selectedNode.value = node;
    if (!positions || !bounds || isInFocus || stageView.peek() === "matrix") return;
    showView("network");
    const k = Math.max(camera.peek().k, Math.sqrt(positions.length / 2 / NODES_IN_A_CLOSE_VIEW));
    if (k > 1) camera.value = { k, ...cameraOffsetOf(node, positions, bounds) };
  });
}
