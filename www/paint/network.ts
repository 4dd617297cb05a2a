// Draws the nodes where they stand, with their links, outlines, names and labels.

import { membershipsOf } from "../memberships";
import { paintLabels } from "./labels";
import { addLinks } from "./links";
import { Marks } from "./marks";
import { type Area, paintNames } from "./names";
import { outlinesInView } from "./outlines";
import { asNumber } from "./palette";
import { type Pen, smoothRing } from "./pen";
import type { Tag } from "./picture";
import { Room } from "./room";
import type { Scene } from "./scene";
import { LIGHTS, lightOf } from "./spotlight";

/** The opacity of a node whose community is in doubt altogether. */
const DOUBTFUL = 0.3;
/** A smaller node has no rim, and only the colour of its strongest community. */
const LEAST_PIE_RADIUS = 1.6;

function paintOutlines(pen: Pen, scene: Scene, areas: Area[]): void {
  const { groups, colouring, spotlight, theme } = scene.picture;
  for (const { community, rings, isInner } of areas) {
    const colour = colouring ? theme.edge : groups?.entries[community]?.colour;
    const strength = !spotlight || spotlight.community === community ? 1 : 0.35;
    const paint = {
      fill: isInner ? undefined : colour,
      dash: isInner ? 4 : undefined,
      fillAlpha: 0.1 * strength,
      stroke: colour,
      strokeAlpha: 0.55 * strength,
    };
    pen.path(rings.map(smoothRing).join(""), { ...paint, width: 1.25 });
  }
}

function addNodes(marks: Marks, scene: Scene, light: Uint8Array, room: Room): void {
  const { groups, colouring = groups, sureness, theme, selected, hovered } = scene.picture;
  const colours = colouring?.entries.map(({ colour }) => asNumber(colour)) ?? [];
  const [paper, grey, ink] = [theme.paper, theme.unassigned, theme.ink].map(asNumber) as [
    number,
    number,
    number,
  ];
  const { starts, communities } = colouring?.memberships ?? {};
  const add = (node: number, opacity: number): void => {
    const [x, y, radius] = [scene.x(node), scene.y(node), scene.radius(node)];
    const sure = typeof sureness === "number" ? sureness : (sureness[node] ?? 1);
    const alpha = opacity * (1 - (1 - DOUBTFUL) * (1 - sure));
    const first = starts?.[node] ?? 0;
    const count = (starts?.[node + 1] ?? 0) - first;
    const isLarge = radius >= LEAST_PIE_RADIUS;
    if (isLarge) marks.ink(paper, opacity).disc(x, y, radius + 0.6);
    marks
      .ink(count > 0 ? (colours[communities?.[first] ?? 0] ?? grey) : grey, alpha)
      .disc(x, y, radius);
    if (count < 2 || !isLarge || opacity < 0.5) return;
    let from = 0;
    for (const { community, share } of membershipsOf(colouring?.memberships, node).slice(1)) {
      marks.ink(colours[community] ?? grey, alpha).disc(x, y, radius, from, from + share);
      from += share;
    }
  };
  const addRinged = (node: number, opacity: number, gap: number): void => {
    const radius = scene.radius(node);
    add(node, opacity);
    marks
      .ink(ink, opacity)
      .ring(scene.x(node), scene.y(node), radius + gap, Math.min(radius / 2, 2));
  };
  for (const { level, opacity } of LIGHTS) {
    for (let node = 0; node < light.length; node++) {
      if (light[node] !== level || !scene.isInView(node)) continue;
      add(node, opacity);
      if (opacity > 0.5) room.addNode(scene.x(node), scene.y(node), scene.radius(node));
    }
    // Again, so that no follower covers them.
    for (const node of groups?.leaders ?? [])
      if (light[node] === level) addRinged(node, opacity, 0.6);
  }
  if (hovered !== undefined) addRinged(hovered, 1, 2);
  if (selected !== undefined) {
    marks.ink(ink, 0.18).disc(scene.x(selected), scene.y(selected), scene.radius(selected) + 9);
    addRinged(selected, 1, 2);
  }
}

export function paintNetwork(pen: Pen, scene: Scene): Tag[] {
  const { picture } = scene;
  const [light, marks, room] = [lightOf(picture), new Marks(), new Room(picture.size)];
  // Groups that are no better than chance are shown only when asked for.
  const areas = outlinesInView(scene, light).filter(
    ({ community }) => picture.sureness !== 0 || picture.spotlight?.community === community,
  );
  paintOutlines(pen, scene, areas);
  addLinks(marks, scene, light);
  addNodes(marks, scene, light, room);
  pen.marks(marks);
  const labelTheRest = paintLabels(pen, scene, light, room);
  const tags = paintNames(pen, picture, areas, room);
  labelTheRest();
  return tags;
}
