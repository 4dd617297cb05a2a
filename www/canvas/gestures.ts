// Mouse, trackpad and touch: pan, zoom, point, select, and drag a node.

import { effect } from "@preact/signals";
import { select as element } from "d3-selection";
import { type D3ZoomEvent, zoom, zoomIdentity } from "d3-zoom";
import { moveNode } from "../arranging";
import type { Point } from "../paint/picture";
import { isFocused, selectedNode, stepBack, toggleGroup } from "../selection";
import { camera, ZOOM_RANGE } from "../viewing";
import type { Surface } from "./surface";

/** In pixels: a press that moves no farther is a click. */
const SLIP = 4;
/** Among smaller nodes there would be nowhere left to pan from. */
const LEAST_DRAGGED_RADIUS = 2.5;

export function attachGestures(surface: Surface): void {
  const {
    canvas,
    hover,
    closing: { signal },
  } = surface;
  let press: { at: Point; node?: number; hasMoved: boolean } | undefined;

  const zooming = zoom<HTMLCanvasElement, unknown>()
    .scaleExtent(ZOOM_RANGE)
    .duration(0)
    .filter((event) => event.type === "wheel" || (!event.button && press?.node === undefined))
    .on("zoom", ({ transform: { k, x, y } }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      const scene = surface.scene.peek();
      if (!scene) return;
      const { width, height } = scene.picture.size;
      const offset = (side: number, moved: number): number =>
        ((side / 2) * (1 - k) - moved) / (scene.extent * k);
      camera.value = { k, x: offset(width, x), y: offset(height, y) };
      hover.value = undefined;
    });
  element(canvas).call(zooming);
  // The camera also moves by keys, by buttons and on the other canvas.
  const stopFollowing = effect(() => {
    const scene = surface.scene.value;
    if (!scene) return;
    const {
      size,
      camera: { k, x, y },
    } = scene.picture;
    const moved = (side: number, offset: number): number =>
      (side / 2) * (1 - k) - offset * scene.extent * k;
    element(canvas).property(
      "__zoom",
      zoomIdentity.translate(moved(size.width, x), moved(size.height, y)).scale(k),
    );
  });
  signal.addEventListener("abort", stopFollowing);

  const on = (
    type: `pointer${"down" | "move" | "up" | "cancel" | "leave"}`,
    then: (at: Point, event: PointerEvent) => void,
  ): void =>
    canvas.addEventListener(type, (event) => then([event.offsetX, event.offsetY], event), {
      signal,
    });
  const drag = (at: Point, isHeld: boolean): void => {
    const to = surface.scene.peek()?.invert(at);
    if (to && press?.hasMoved && press.node !== undefined) moveNode(press.node, to, isHeld);
  };

  on("pointerdown", (at, { pointerType, pointerId, isPrimary, button }) => {
    if (!isPrimary && press) press.hasMoved = true;
    if (!isPrimary || button) return;
    const [scene, node] = [surface.scene.peek(), surface.targetAt(at)?.node];
    // A finger covers several nodes, so it drags only the one that is selected.
    const mayDrag =
      node !== undefined &&
      scene?.picture.positions &&
      !isFocused.value &&
      (node === selectedNode.value ||
        (pointerType !== "touch" && scene.radius(node) >= LEAST_DRAGGED_RADIUS));
    press = { at, node: mayDrag ? node : undefined, hasMoved: false };
    canvas.setPointerCapture(pointerId);
  });
  on("pointermove", (at, { isPrimary }) => {
    if (!isPrimary) return;
    if (press) press.hasMoved ||= Math.hypot(at[0] - press.at[0], at[1] - press.at[1]) > SLIP;
    const target = press ? undefined : surface.targetAt(at);
    const isSame =
      target?.node === hover.value?.node && target?.community === hover.value?.community;
    if (!isSame) hover.value = target;
    drag(at, true);
  });
  on("pointerup", (at, { isPrimary }) => {
    if (!isPrimary || !press) return;
    drag(at, false);
    const isClick = !press.hasMoved;
    press = undefined;
    if (!isClick) return;
    const [target, groups] = [surface.targetAt(at), surface.scene.peek()?.picture.groups];
    if (target?.node !== undefined) selectedNode.value = target.node;
    else if (target && groups) toggleGroup(groups, target.community);
    else stepBack();
  });
  on("pointercancel", () => {
    if (press) drag(press.at, false);
    press = undefined;
  });
  on("pointerleave", () => {
    hover.value = undefined;
  });
}
