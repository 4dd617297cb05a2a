// The keyboard on a canvas.

import { moveNode } from "../arranging";
import type { Subject } from "../key";
import type { Point } from "../paint/picture";
import type { Scene } from "../paint/scene";
import { isFocused, selectedNode } from "../selection";
import { camera, cameraOn, fit, goToNode, ZOOM_RANGE } from "../viewing";

export const ZOOM_STEP = 1.6;
/** In pixels. */
const PAN_STEP = 60;
const NUDGE = 10;
/** A node that lies aside of the arrow's way counts as so much farther. */
const ASIDE = 2.5;

export const KEY_HELP =
  "Arrows pan, + and − zoom, and 0 fits. Enter selects the middle node; then arrows go from node to node, Shift and arrows move it, and Escape lets go.";

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** About the selected node if it is in view, and else about the middle. */
export function zoomBy(
  factor: number,
  { positions, bounds, selected }: Partial<Subject> = {},
): void {
  const [[least, most], now] = [ZOOM_RANGE, camera.value];
  const k = Math.min(Math.max(now.k * factor, least), most);
  const node =
    positions && bounds && selected !== undefined ? cameraOn(selected, positions, bounds) : now;
  const fixed = Math.hypot(node.x - now.x, node.y - now.y) * now.k < 0.6 ? node : now;
  const towards = (axis: "x" | "y"): number =>
    fixed[axis] + ((now[axis] - fixed[axis]) * now.k) / k;
  camera.value = { k, x: towards("x"), y: towards("y") };
}

function onArrow(scene: Scene, [right, down]: Point, isShifted: boolean): void {
  const node = scene.picture.positions && selectedNode.value;
  if (node === undefined) {
    const { k, x, y } = camera.value;
    const step = PAN_STEP / (scene.extent * k);
    camera.value = { k, x: x + right * step, y: y + down * step };
    return;
  }
  const [x, y] = [scene.x(node), scene.y(node)];
  if (isShifted) {
    if (!isFocused.value)
      moveNode(node, scene.invert([x + right * NUDGE, y + down * NUDGE]), false);
    return;
  }
  const next = scene.cheapest([x, y], (across, below) => {
    const ahead = across * right + below * down;
    return ahead > 0 ? ahead + ASIDE * Math.abs(across * down + below * right) : Infinity;
  });
  if (next === undefined) return;
  if (scene.isInView(next)) selectedNode.value = next;
  else goToNode(next);
}

export function onKey(event: KeyboardEvent, scene: Scene | undefined): void {
  if (!scene || event.ctrlKey || event.metaKey || event.altKey) return;
  const [{ key }, { size, positions }] = [event, scene.picture];
  const arrow = ARROWS[key];
  if (arrow) onArrow(scene, arrow, event.shiftKey);
  else if (key === "+" || key === "=") zoomBy(ZOOM_STEP, scene.picture);
  else if (key === "-") zoomBy(1 / ZOOM_STEP, scene.picture);
  else if (key === "0") fit();
  else if (key === "Enter" && positions) {
    selectedNode.value = scene.cheapest(
      [size.width / 2, size.height / 2],
      (across, down) => across ** 2 + down ** 2,
    );
  } else return;
  event.preventDefault();
}
