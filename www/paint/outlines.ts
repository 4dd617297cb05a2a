// A soft outline for each community: a contour of the density of its members.

import type { Shares } from "coterie-wasm";
import { contours } from "d3-contour";
import { type Area, areaOf } from "./names";
import type { Box, Point } from "./picture";
import { boundsOf, type Scene } from "./scene";
import { BESIDE, FADED } from "./spotlight";

const MOST_OUTLINES = 150;
/** In pixels. A community that would be smaller gets its outline as the view zooms in. */
const LEAST_WIDTH = 14;
const MOST_CELLS_ACROSS = 110;
const CELLS_IN_REACH = 3;
/** A node alone has a density of 1 at its middle. */
const LEAST_LEVEL = 0.42;
/** A far weaker member stands in another community, and does not stretch this one's outline. */
const LEAST_SHARE_OF_STRONGEST = 0.6;
/** Stray members get no outline of their own. */
const LEAST_SHARE_OF_LARGEST = 0.2;

interface Outline {
  members: Uint32Array;
  bounds: Box;
  /** The largest first. Made when first needed. */
  rings?: Point[][];
}

let last: { positions: Float32Array; memberships: Shares; outlines: Outline[] } | undefined;

function outlinesOf(positions: Float32Array, memberships: Shares): Outline[] {
  if (last?.positions === positions && last.memberships === memberships) return last.outlines;
  const { count, starts, communities, shares } = memberships;
  const lists = Array.from({ length: count }, (): number[] => []);
  for (let node = 0; node + 1 < starts.length; node++) {
    const first = starts[node] ?? 0;
    for (let at = first; at < (starts[node + 1] ?? 0); at++) {
      const isHere = (shares[at] ?? 0) >= LEAST_SHARE_OF_STRONGEST * (shares[first] ?? 0);
      if (isHere) lists[communities[at] ?? 0]?.push(node);
    }
  }
  const all = lists.map((list) => Uint32Array.from(list));
  const outlines = all.map((members) => ({ members, bounds: boundsOf(positions, members) }));
  last = { positions, memberships, outlines };
  return outlines;
}

function trace({ members, bounds }: Outline, positions: Float32Array, spacing: number): Point[][] {
  const wanted = spacing * Math.max(0.56, 0.075 * Math.sqrt(members.length));
  const cell = Math.max(
    wanted / CELLS_IN_REACH,
    Math.max(bounds.width, bounds.height) / MOST_CELLS_ACROSS,
  );
  const margin = CELLS_IN_REACH + 1;
  const [columns, rows] = [bounds.width, bounds.height].map(
    (side) => Math.ceil(side / cell) + 2 * margin + 1,
  ) as Point;
  const density = new Array<number>(columns * rows).fill(0);
  const middles: number[] = [];
  for (const node of members) {
    const x = ((positions[2 * node] ?? 0) - bounds.x) / cell + margin;
    const y = ((positions[2 * node + 1] ?? 0) - bounds.y) / cell + margin;
    middles.push(Math.round(y) * columns + Math.round(x));
    for (let row = Math.ceil(y - CELLS_IN_REACH); row < y + CELLS_IN_REACH; row++) {
      for (let column = Math.ceil(x - CELLS_IN_REACH); column < x + CELLS_IN_REACH; column++) {
        const closeness = 1 - ((column - x) ** 2 + (row - y) ** 2) / CELLS_IN_REACH ** 2;
        const at = row * columns + column;
        if (closeness > 0) density[at] = (density[at] ?? 0) + closeness ** 2;
      }
    }
  }
  const usual = middles.reduce((sum, at) => sum + (density[at] ?? 0), 0) / middles.length;
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(density, Math.max(LEAST_LEVEL, 0.12 * usual));
  // The library takes a value to stand at the middle of its cell.
  const inPlane = ([x = 0, y = 0]: number[]): Point => [
    bounds.x + (x - 0.5 - margin) * cell,
    bounds.y + (y - 0.5 - margin) * cell,
  ];
  const rings = coordinates.map(([outer = []]) =>
    outer.filter((_, at) => at % 3 === 1).map(inPlane),
  );
  rings.sort((a, b) => areaOf(b) - areaOf(a));
  return rings.filter(
    (ring) => ring.length > 2 && areaOf(ring) >= LEAST_SHARE_OF_LARGEST * areaOf(rings[0] ?? []),
  );
}

/** Of the largest communities that can be seen. */
export function outlinesInView(scene: Scene, light: Uint8Array): Area[] {
  const { positions, groups, size, spotlight } = scene.picture;
  if (!positions || !groups) return [];
  const areas: Area[] = [];
  for (const [community, outline] of outlinesOf(positions, groups.memberships).entries()) {
    const { members } = outline;
    const isSmall = 0.6 * scene.spacing * Math.sqrt(members.length) < LEAST_WIDTH;
    const isPicked = spotlight?.community === community;
    if (!isPicked && (isSmall || areas.length >= MOST_OUTLINES)) continue;
    const seen = members.filter((node) => (light[node] ?? 0) >= FADED && scene.isInView(node));
    if (seen.length === 0) continue;
    outline.rings ??= trace(outline, positions, scene.spacing / scene.zoom);
    const rings = outline.rings.map((ring) => ring.map((point) => scene.project(point)));
    const [main] = rings;
    if (!main) continue;
    // The middle of the part that is in view.
    const [xs, ys] = [main.map(([x]) => x), main.map(([, y]) => y)];
    const middle = (all: number[], side: number): number =>
      (Math.max(Math.min(...all), 0) + Math.min(Math.max(...all), side)) / 2;
    areas.push({
      community,
      rings: spotlight?.neighbours && !isPicked ? [] : rings,
      middle: [middle(xs, size.width), middle(ys, size.height)],
      isRoomy: scene.usualRadius < 3.2,
      isNamed:
        spotlight?.community !== undefined && !spotlight.neighbours
          ? isPicked
          : seen.some((node) => (light[node] ?? 0) >= BESIDE),
    });
  }
  return areas;
}
