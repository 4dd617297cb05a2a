// The nodes' names. They appear as there is room, those of the best-linked nodes first.

import { nameOf } from "../memberships";
import { abridged, type Pen, type Type, widthOf } from "./pen";
import type { Box } from "./picture";
import type { Room } from "./room";
import type { Scene } from "./scene";
import { BESIDE } from "./spotlight";

const MOST_TRIED = 500;
const LONGEST = 30;
const HEIGHT = 14;
/** In pixels between nodes: from here on hubs are labelled, and from there on any node. */
const SPACING_FOR_HUBS = 40;
const SPACING_FOR_ALL = 90;
/** At so many times that spacing, a label may lie over other nodes. */
const COVERING = 1.5;
/** A hub is this much larger than the usual node. */
const HUB = 1.25;
/** If no more are picked out, they are labelled at any zoom. */
const FEW = 25;

/** Labels the selected node. Returns what labels the others, for when the names have their places. */
export function paintLabels(pen: Pen, scene: Scene, light: Uint8Array, room: Room): () => void {
  const { graph, theme, selected, spotlight } = scene.picture;
  const height = HEIGHT * theme.textScale;
  const label = (node: number, mayCoverNodes: boolean): void => {
    const type: Type = {
      size: 12 * theme.textScale,
      isBold: node === selected,
      colour: theme.ink,
      halo: theme.paper,
    };
    const text = abridged(nameOf(graph, node), LONGEST);
    const [x, y, away] = [scene.x(node), scene.y(node), scene.radius(node) + 3];
    const size = { width: widthOf(text, type, theme.font), height };
    const places: Box[] = [
      { x: x + away, y: y - height / 2, ...size },
      { x: x - away - size.width, y: y - height / 2, ...size },
      { x: x - size.width / 2, y: y + away - 1, ...size },
      { x: x - size.width / 2, y: y - away - height + 1, ...size },
    ];
    const free = places.filter((box) => room.isFree(box));
    const [box] = free.sort((a, b) => room.covered(a) - room.covered(b));
    if (!box || (!mayCoverNodes && room.covered(box) > 0)) return;
    room.take(box);
    pen.text(text, [box.x, box.y + height / 2], type);
  };
  if (selected !== undefined) label(selected, true);

  return () => {
    const isPicked = spotlight !== undefined || selected !== undefined;
    if (!isPicked && scene.spacing < SPACING_FOR_HUBS) return;
    const seen: number[] = [];
    light.forEach((level, node) => {
      if (level >= BESIDE && node !== selected && scene.isInView(node)) seen.push(node);
    });
    const areFew = isPicked && seen.length <= FEW;
    if (!areFew && scene.spacing < SPACING_FOR_HUBS) return;
    seen.sort((a, b) => (graph.degrees[b] ?? 0) - (graph.degrees[a] ?? 0));
    for (const node of seen.slice(0, MOST_TRIED)) {
      const isHub = scene.radius(node) >= HUB * scene.usualRadius;
      const isRoomy = scene.spacing >= SPACING_FOR_ALL;
      const mayCover =
        areFew || scene.spacing > COVERING * (isHub ? SPACING_FOR_HUBS : SPACING_FOR_ALL);
      if (areFew || isHub || isRoomy) label(node, mayCover);
    }
  };
}
