// The zoom and the pan of the picture.

import { signal } from "@preact/signals";
import type { Box } from "../graph/geometry";
import type { Camera, PictureContent } from "../paint/picture";

export const ZOOM_RANGE: [number, number] = [0.5, 400];
export const ZOOM_STEP = 1.6;
const FITTED: Camera = { k: 1, x: 0, y: 0 };
/** The two canvases of a comparison share one camera. */
export const camera = signal(FITTED);

export function fitCamera(): void {
  camera.value = FITTED;
}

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

/** Zooms about the selected node if it is in view, and otherwise about the middle. */
export function zoomBy(
  factor: number,
  { positions, bounds, selected }: Partial<PictureContent> = {},
): void {
  const [min, max] = ZOOM_RANGE;
  const current = camera.value;
  const k = Math.min(Math.max(current.k * factor, min), max);
  const node =
    positions && bounds && selected !== undefined
      ? cameraOffsetOf(selected, positions, bounds)
      : current;
  const pivot =
    Math.hypot(node.x - current.x, node.y - current.y) * current.k < 0.6 ? node : current;
  const towards = (axis: "x" | "y"): number =>
    pivot[axis] + ((current[axis] - pivot[axis]) * current.k) / k;
  camera.value = { k, x: towards("x"), y: towards("y") };
}
