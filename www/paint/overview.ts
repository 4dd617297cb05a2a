// Draws the communities alone: discs by size, lines by links, and dashes by shared members.

import type { Overview, Tie } from "coterie-wasm";
import { Marks, TURN } from "./marks";
import { type Area, paintNames } from "./names";
import { asNumber } from "./palette";
import { type Pen, short } from "./pen";
import type { Point, Tag } from "./picture";
import { Room } from "./room";
import type { Scene } from "./scene";
import { LIT, lightOf } from "./spotlight";

const WIDEST_TIE = 12;
/** More ties are thinner and paler. */
const FEW_TIES = 25;
const MOST_DASHED = 2000;
/** In pixels. A number would hide a smaller disc. */
const LEAST_NUMBERED_RADIUS = 7;
const CORNERS = 24;

export function discOf(
  scene: Scene,
  { positions, radii }: Overview,
  community: number,
): [...Point, number] {
  const middle = scene.project([positions[2 * community] ?? 0, positions[2 * community + 1] ?? 0]);
  return [...middle, (radii[community] ?? 0) * scene.zoom];
}

/** For each community, the share of its members that are picked out. */
function sharesLit({ picture }: Scene, count: number): Float32Array {
  const { groups, spotlight, selected } = picture;
  const lit = new Float32Array(count);
  if (!groups || (!spotlight && selected === undefined)) return lit.fill(1);
  const { starts, communities } = groups.memberships;
  lightOf(picture).forEach((level, node) => {
    if (level !== LIT || (!spotlight && node !== selected)) return;
    for (const at of communities.subarray(starts[node], starts[node + 1]))
      lit[at] = (lit[at] ?? 0) + 1;
  });
  return lit.map((members, at) =>
    spotlight ? members / (groups.entries[at]?.size ?? 1) : members,
  );
}

export function paintOverview(pen: Pen, scene: Scene, overview: Overview): Tag[] {
  const { picture } = scene;
  const { groups, theme, size, spotlight } = picture;
  const discs = Array.from(overview.radii, (_, community) => discOf(scene, overview, community));
  const [lit, room, picked] = [
    sharesLit(scene, discs.length),
    new Room(size),
    spotlight?.community,
  ];
  const crowding = Math.max(overview.links.length / FEW_TIES, 1);
  const widest = WIDEST_TIE / crowding ** 0.7;
  const drawn = (ties: Tie[]) =>
    ties.map(({ count, ends }) => {
      const [[x, y, radius], [toX, toY, toRadius]] = ends.map((end) => discs[end]) as [
        [...Point, number],
        [...Point, number],
      ];
      const share = count / (ties.at(-1)?.count ?? 1);
      const width = Math.max(Math.min(widest, radius, toRadius) * Math.sqrt(share), 0.75);
      const isLit = picked === undefined || ends.includes(picked);
      return {
        x,
        y,
        toX,
        toY,
        width,
        alpha: !isLit
          ? 0.05
          : (0.25 + 0.35 * Math.sqrt(share)) / (picked === undefined ? crowding ** 0.3 : 1),
      };
    });

  const marks = new Marks();
  for (const { x, y, toX, toY, width, alpha } of drawn(overview.links)) {
    marks.ink(asNumber(theme.edge), alpha).line(x, y, toX, toY, width);
  }
  // Curved, so that they do not lie on the links.
  for (const { x, y, toX, toY, width, alpha } of drawn(overview.overlaps.slice(-MOST_DASHED))) {
    const bend = [(x + toX) / 2 + (toY - y) / 4, (y + toY) / 2 - (toX - x) / 4];
    const data = `M${[x, y].map(short)}Q${[...bend, toX, toY].map(short)}`;
    pen.path(data, {
      stroke: theme.ink,
      strokeAlpha: alpha,
      width: Math.max(width / 2, 1),
      dash: 5,
    });
  }
  const areas: Area[] = [];
  for (const [community, [x, y, radius]] of discs.entries()) {
    const [colour, share] = [
      asNumber(groups?.entries[community]?.colour ?? theme.ink),
      lit[community] ?? 1,
    ];
    marks.ink(asNumber(theme.paper)).disc(x, y, radius + 1);
    if (share < 1) marks.ink(colour, 0.2).disc(x, y, radius);
    if (share > 0) marks.ink(colour, picture.sureness === 0 ? 0.3 : 1).disc(x, y, radius, 0, share);
    const isInView = x > 0 && y > 0 && x < size.width && y < size.height;
    if (!isInView) continue;
    room.addNode(x, y, 1.3 * radius);
    if (radius < LEAST_NUMBERED_RADIUS && community !== picked && discs.length > 30) continue;
    const corner = (_: unknown, at: number): Point => [
      x + radius * Math.sin((at * TURN) / CORNERS),
      y - radius * Math.cos((at * TURN) / CORNERS),
    ];
    const rings = [Array.from({ length: CORNERS }, corner)];
    areas.push({ community, rings, middle: [x, y], isRoomy: true, isNamed: true });
  }
  pen.marks(marks);
  return paintNames(pen, picture, areas, room);
}
