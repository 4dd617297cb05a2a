// A soft outline for each community: a contour of the density of its members.

import type { Shares } from "coterie-wasm";
import { contours } from "d3-contour";
import { type Area, areaOf } from "./names";
import type { Box, Point, Size } from "./picture";
import { boundsOf, type Scene } from "./scene";
import { BESIDE, HIDDEN } from "./spotlight";

const MOST_OUTLINES = 150;
/** In pixels. A community that would be smaller gets its outline as the view zooms in. */
const LEAST_WIDTH = 14;
/** In pixels. A name may cover smaller nodes. */
const MOST_HIDDEN_RADIUS = 3.2;
const MOST_CELLS_ACROSS = 110;
const CELLS_IN_REACH = 3;
/** A node alone has a density of 1 at its middle. */
const LEAST_LEVEL = 0.62;
/** A far weaker member stands in another community, and does not stretch this one's outline. */
const LEAST_SHARE_OF_STRONGEST = 0.6;
/** With fewer members of its own, a community lies within others. */
const LEAST_SHARE_HERE = 0.25;
/** Stray members get no outline of their own. */
const LEAST_SHARE_OF_LARGEST = 0.2;

interface Outline {
  members: Uint32Array;
  isInner?: boolean;
  bounds: Box;
  /** The largest first. Made when first needed. */
  rings?: Point[][];
}

let last: { positions: Float32Array; memberships: Shares; outlines: Outline[] } | undefined;

function outlinesOf(positions: Float32Array, memberships: Shares): Outline[] {
  if (last?.positions === positions && last.memberships === memberships) return last.outlines;
  const { count, starts, communities, shares } = memberships;
  const lists = Array.from({ length: count }, () => ({
    all: [] as number[],
    here: [] as number[],
  }));
  for (let node = 0; node + 1 < starts.length; node++) {
    const first = starts[node] ?? 0;
    for (let at = first; at < (starts[node + 1] ?? 0); at++) {
      const own = lists[communities[at] ?? 0];
      own?.all.push(node);
      if ((shares[at] ?? 0) >= LEAST_SHARE_OF_STRONGEST * (shares[first] ?? 0))
        own?.here.push(node);
    }
  }
  const outlines = lists.map(({ all, here }) => {
    const isInner = here.length < LEAST_SHARE_HERE * all.length;
    const members = Uint32Array.from(isInner ? all : here);
    return { members, isInner, bounds: boundsOf(positions, members) };
  });
  last = { positions, memberships, outlines };
  return outlines;
}

function trace({ members, bounds }: Outline, positions: Float32Array, spacing: number): Point[][] {
  const wanted = spacing * Math.max(0.72, 0.11 * Math.sqrt(members.length));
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
    .contour(density, Math.max(LEAST_LEVEL, 0.17 * usual));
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

function middleInView(points: Point[], { width, height }: Size): Point {
  const { x, y, ...box } = boundsOf(Float32Array.from(points.flat()));
  const middle = (from: number, to: number, side: number): number =>
    (Math.max(from, 0) + Math.min(to, side)) / 2;
  return [middle(x, x + box.width, width), middle(y, y + box.height, height)];
}

/** Of the largest communities that can be seen. */
export function outlinesInView(scene: Scene, light: Uint8Array): Area[] {
  const { positions, groups, size, spotlight } = scene.picture;
  if (!positions || !groups) return [];
  const areas: Area[] = [];
  for (const [community, usual] of outlinesOf(positions, groups.memberships).entries()) {
    const isPicked = spotlight?.community === community;
    const hasMore = isPicked && spotlight.nodes.length > usual.members.length;
    const outline: Outline = hasMore
      ? { members: spotlight.nodes, bounds: boundsOf(positions, spotlight.nodes) }
      : usual;
    const isSmall = 0.6 * scene.spacing * Math.sqrt(outline.members.length) < LEAST_WIDTH;
    if (!isPicked && (isSmall || areas.length >= MOST_OUTLINES)) continue;
    const seen = outline.members.filter((node) => light[node] !== HIDDEN && scene.isInView(node));
    const lit = seen.filter((node) => (light[node] ?? 0) >= BESIDE);
    if (seen.length === 0) continue;
    const isBeside = spotlight?.neighbours !== undefined && !isPicked;
    if (!isBeside) outline.rings ??= trace(outline, positions, scene.spacing / scene.zoom);
    const rings = (isBeside ? [] : (outline.rings ?? [])).map((ring) =>
      ring.map((point) => scene.project(point)),
    );
    const around = isBeside
      ? Array.from(seen, (node): Point => [scene.x(node), scene.y(node)])
      : rings[0];
    if (!around) continue;
    const isOneOfAll = spotlight?.community !== undefined && !spotlight.neighbours;
    areas.push({
      community,
      rings,
      isInner: outline.isInner && !isPicked,
      middle: middleInView(around, size),
      isRoomy: scene.usualRadius < MOST_HIDDEN_RADIUS,
      isNamed: isOneOfAll ? isPicked : lit.length > 0,
    });
  }
  return areas;
}
