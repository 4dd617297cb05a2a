// Handles the keyboard on a canvas.

import type { Point } from "../graph/geometry";
import type { Scene } from "../paint/scene";
import { camera, fitCamera, ZOOM_STEP, zoomBy } from "./camera";
import { moveNode } from "./layout";
import { isFocused, selectedNode } from "./selection";
import { goToNode } from "./views";

/** An arrow key pans the view, or nudges a node, by this many pixels. */
const PAN_STEP = 60;
const NUDGE_STEP = 10;
/** Distance across the arrow's direction counts this many times, to favour nodes ahead. */
const SIDEWAYS_PENALTY = 2.5;

export const KEY_HELP =
  "Arrows pan, + and − zoom, and 0 fits. Enter selects the middle node; then arrows go from node to node, Shift and arrows move it, and Escape lets go.";

const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function onArrow(scene: Scene, [right, down]: Point, hasShift: boolean): void {
  const node = scene.picture.positions && selectedNode.value;
  if (node === undefined) {
    const { k, x, y } = camera.value;
    const step = PAN_STEP / (scene.extent * k);
    camera.value = { k, x: x + right * step, y: y + down * step };
    return;
  }
  const [x, y] = [scene.x(node), scene.y(node)];
  if (hasShift) {
    if (!isFocused.value)
      moveNode(node, scene.invert([x + right * NUDGE_STEP, y + down * NUDGE_STEP]), false);
    return;
  }
  const next = scene.nearestNode([x, y], (dx, dy) => {
    const ahead = dx * right + dy * down;
    return ahead > 0 ? ahead + SIDEWAYS_PENALTY * Math.abs(dx * down + dy * right) : Infinity;
  });
  if (next === undefined) return;
  if (scene.isInView(next)) selectedNode.value = next;
  else goToNode(next);
}

export function onCanvasKey(event: KeyboardEvent, scene: Scene | undefined): void {
  if (!scene || event.ctrlKey || event.metaKey || event.altKey) return;
  const { key } = event;
  const { size, positions } = scene.picture;
  const arrow = ARROWS[key];
  if (arrow) onArrow(scene, arrow, event.shiftKey);
  else if (key === "+" || key === "=") zoomBy(ZOOM_STEP, scene.picture);
  else if (key === "-") zoomBy(1 / ZOOM_STEP, scene.picture);
  else if (key === "0") fitCamera();
  else if (key === "Enter" && positions) {
    selectedNode.value = scene.nearestNode(
      [size.width / 2, size.height / 2],
      (dx, dy) => dx ** 2 + dy ** 2,
    );
  } else return;
  event.preventDefault();
}
