// Outlines each community by a contour of the kernel density of its members.

import type { Memberships } from "coterie-wasm";
import { contours } from "d3-contour";
import { type Box, boundsOf, type Point, polygonArea, type Size } from "../graph/geometry";
import { HIDDEN, NEIGHBOUR } from "./emphasis";
import type { Region } from "./label-placement";
import type { Scene } from "./scene";

const MAX_OUTLINES = 150;
/** A community narrower than this many pixels gets its outline only as the view zooms in. */
const MIN_WIDTH = 14;
/** A label may cover nodes whose radius is below this many pixels. */
const MAX_COVERED_RADIUS = 3.2;
const MAX_CELLS_ACROSS = 110;
const KERNEL_RADIUS_CELLS = 3;
/** A lone node has a density of 1 at its centre, so a contour at this level still encloses it. */
const MIN_CONTOUR_LEVEL = 0.62;
/**
 * A node whose membership is far weaker than its strongest stands elsewhere, and must not stretch
 * the outline.
 */
const MIN_SHARE_OF_STRONGEST = 0.6;
/** A community with a smaller share of core members is nested within others. */
const MIN_CORE_SHARE = 0.25;
/** A ring below this share of the largest one's area holds only stray members, and is dropped. */
const MIN_SHARE_OF_LARGEST = 0.2;

interface Outline {
  members: Uint32Array;
  isNested?: boolean;
  bounds: Box;
  /** The rings are traced when first needed, and sorted with the largest first. */
  rings?: Point[][];
}

let cache: { positions: Float32Array; memberships: Memberships; outlines: Outline[] } | undefined;

function outlinesOf(positions: Float32Array, memberships: Memberships): Outline[] {
  if (cache?.positions === positions && cache.memberships === memberships) return cache.outlines;
  const { count, starts, communities, shares } = memberships;
  const lists = Array.from({ length: count }, () => ({
    all: [] as number[],
    core: [] as number[],
  }));
  for (let node = 0; node + 1 < starts.length; node++) {
    const first = starts[node] ?? 0;
    for (let index = first; index < (starts[node + 1] ?? 0); index++) {
      const list = lists[communities[index] ?? 0];
      list?.all.push(node);
      if ((shares[index] ?? 0) >= MIN_SHARE_OF_STRONGEST * (shares[first] ?? 0))
        list?.core.push(node);
    }
  }
  const outlines = lists.map(({ all, core }) => {
    const isNested = core.length < MIN_CORE_SHARE * all.length;
    const members = Uint32Array.from(isNested ? all : core);
    return { members, isNested, bounds: boundsOf(positions, members) };
  });
  cache = { positions, memberships, outlines };
  return outlines;
}

function traceContours(
  { members, bounds }: Outline,
  positions: Float32Array,
  spacing: number,
): Point[][] {
  const bandwidth = spacing * Math.max(0.72, 0.11 * Math.sqrt(members.length));
  const cell = Math.max(
    bandwidth / KERNEL_RADIUS_CELLS,
    Math.max(bounds.width, bounds.height) / MAX_CELLS_ACROSS,
  );
  const margin = KERNEL_RADIUS_CELLS + 1;
  const [columns, rows] = [bounds.width, bounds.height].map(
    (side) => Math.ceil(side / cell) + 2 * margin + 1,
  ) as Point;
  const density = new Array<number>(columns * rows).fill(0);
  const memberCells: number[] = [];
  for (const node of members) {
    const x = ((positions[2 * node] ?? 0) - bounds.x) / cell + margin;
    const y = ((positions[2 * node + 1] ?? 0) - bounds.y) / cell + margin;
    memberCells.push(Math.round(y) * columns + Math.round(x));
    for (let row = Math.ceil(y - KERNEL_RADIUS_CELLS); row < y + KERNEL_RADIUS_CELLS; row++) {
      for (
        let column = Math.ceil(x - KERNEL_RADIUS_CELLS);
        column < x + KERNEL_RADIUS_CELLS;
        column++
      ) {
        const closeness = 1 - ((column - x) ** 2 + (row - y) ** 2) / KERNEL_RADIUS_CELLS ** 2;
        const index = row * columns + column;
        if (closeness > 0) density[index] = (density[index] ?? 0) + closeness ** 2;
      }
    }
  }
  const meanDensity =
    memberCells.reduce((sum, index) => sum + (density[index] ?? 0), 0) / memberCells.length;
  const { coordinates } = contours()
    .size([columns, rows])
    .contour(density, Math.max(MIN_CONTOUR_LEVEL, 0.17 * meanDensity));
  // d3-contour places each value at the centre of its cell.
  const toPlane = ([x = 0, y = 0]: number[]): Point => [
    bounds.x + (x - 0.5 - margin) * cell,
    bounds.y + (y - 0.5 - margin) * cell,
  ];
  const rings = coordinates.map(([outer = []]) =>
    outer.filter((_, index) => index % 3 === 1).map(toPlane),
  );
  rings.sort((a, b) => polygonArea(b) - polygonArea(a));
  return rings.filter(
    (ring) =>
      ring.length > 2 && polygonArea(ring) >= MIN_SHARE_OF_LARGEST * polygonArea(rings[0] ?? []),
  );
}

function visibleCentre(points: Point[], { width, height }: Size): Point {
  const { x, y, ...box } = boundsOf(Float32Array.from(points.flat()));
  const middle = (from: number, to: number, side: number): number =>
    (Math.max(from, 0) + Math.min(to, side)) / 2;
  return [middle(x, x + box.width, width), middle(y, y + box.height, height)];
}

/** Returns the regions of the largest communities in view. */
export function visibleRegions(scene: Scene, emphasis: Uint8Array): Region[] {
  const { positions, groups, size, highlight } = scene.picture;
  if (!positions || !groups) return [];
  const regions: Region[] = [];
  for (const [community, cached] of outlinesOf(positions, groups.memberships).entries()) {
    const isSelected = highlight?.community === community;
    const hasMore = isSelected && highlight.nodes.length > cached.members.length;
    const outline: Outline = hasMore
      ? { members: highlight.nodes, bounds: boundsOf(positions, highlight.nodes) }
      : cached;
    const isSmall = 0.6 * scene.spacing * Math.sqrt(outline.members.length) < MIN_WIDTH;
    if (!isSelected && (isSmall || regions.length >= MAX_OUTLINES)) continue;
    const visible = outline.members.filter(
      (node) => emphasis[node] !== HIDDEN && scene.isInView(node),
    );
    const emphasised = visible.filter((node) => (emphasis[node] ?? 0) >= NEIGHBOUR);
    if (visible.length === 0) continue;
    const isOutsideFocus = highlight?.neighbours !== undefined && !isSelected;
    if (!isOutsideFocus)
      outline.rings ??= traceContours(outline, positions, scene.spacing / scene.zoom);
    const rings = (isOutsideFocus ? [] : (outline.rings ?? [])).map((ring) =>
      ring.map((point) => scene.project(point)),
    );
    const points = isOutsideFocus
      ? Array.from(visible, (node): Point => [scene.x(node), scene.y(node)])
      : rings[0];
    if (!points) continue;
    const isCommunitySelected = highlight?.community !== undefined && !highlight.neighbours;
    regions.push({
      community,
      rings,
      isNested: outline.isNested && !isSelected,
      centre: visibleCentre(points, size),
      mayCoverCentre: scene.typicalRadius < MAX_COVERED_RADIUS,
      hasLabel: isCommunitySelected ? isSelected : emphasised.length > 0,
    });
  }
  return regions;
}
