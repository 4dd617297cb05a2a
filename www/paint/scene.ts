// A picture as it stands on the screen: where each node is, and how large.

import type { Box, Picture, Point } from "./picture";

/** Of the canvas. The rest is for outlines and names. */
const FILLED = 0.87;
const LEAST_RADIUS = 0.8;
const MOST_USUAL_RADIUS = 9;
const MOST_RADIUS = 16;
/** A node can be pointed at from this far outside it. */
const REACH = 4;

/** Of the points at `indices`, or of all, each with its radius if there are `radii`. */
export function boundsOf(points: Float32Array, indices?: Uint32Array, radii?: Float32Array): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < (indices?.length ?? points.length / 2); at++) {
    const index = indices?.[at] ?? at;
    const radius = radii?.[index] ?? 0;
    left = Math.min(left, (points[2 * index] ?? 0) - radius);
    right = Math.max(right, (points[2 * index] ?? 0) + radius);
    top = Math.min(top, (points[2 * index + 1] ?? 0) - radius);
    bottom = Math.max(bottom, (points[2 * index + 1] ?? 0) + radius);
  }
  if (left > right) return { x: 0, y: 0, width: 1, height: 1 };
  return { x: left, y: top, width: right - left || 1e-6, height: bottom - top || 1e-6 };
}

export class Scene {
  /** Pixels to a unit of the plane, and where its origin is. */
  readonly zoom: number;
  readonly origin: Point;
  /** The size of the whole when it is fitted, in pixels: the camera's unit. */
  readonly extent: number;
  /** Between nodes, in pixels, if they were spread evenly. */
  readonly spacing: number;
  /** Of a node of mean degree. */
  readonly usualRadius: number;
  private readonly meanDegree: number;

  constructor(readonly picture: Picture) {
    const { bounds, size, camera, graph, spotlight } = picture;
    const room = (side: number): number => Math.max(FILLED * side, 1);
    const fit = Math.min(room(size.width) / bounds.width, room(size.height) / bounds.height);
    this.zoom = fit * camera.k;
    this.extent = fit * Math.max(bounds.width, bounds.height);
    const moved = this.extent * camera.k;
    this.origin = [
      size.width / 2 - (bounds.x + bounds.width / 2) * this.zoom - camera.x * moved,
      size.height / 2 - (bounds.y + bounds.height / 2) * this.zoom - camera.y * moved,
    ];
    const drawn = spotlight?.neighbours
      ? spotlight.nodes.length + spotlight.neighbours.length
      : graph.degrees.length;
    this.spacing = moved / Math.sqrt(drawn || 1);
    this.usualRadius = Math.min(0.34 * this.spacing ** 0.77, MOST_USUAL_RADIUS);
    this.meanDegree = graph.edges.length / graph.degrees.length || 1;
  }

  project([x, y]: Point): Point {
    return [x * this.zoom + this.origin[0], y * this.zoom + this.origin[1]];
  }

  invert([x, y]: Point): Point {
    return [(x - this.origin[0]) / this.zoom, (y - this.origin[1]) / this.zoom];
  }

  x(node: number): number {
    return (this.picture.positions?.[2 * node] ?? 0) * this.zoom + this.origin[0];
  }

  y(node: number): number {
    return (this.picture.positions?.[2 * node + 1] ?? 0) * this.zoom + this.origin[1];
  }

  radius(node: number): number {
    const degree = this.picture.graph.degrees[node] ?? 0;
    const radius = this.usualRadius * (0.65 + 0.35 * Math.sqrt(degree / this.meanDegree));
    return Math.min(Math.max(radius, LEAST_RADIUS), MOST_RADIUS);
  }

  isInView(node: number): boolean {
    const { width, height } = this.picture.size;
    const isAcross = Math.abs(this.x(node) - width / 2) < width / 2 + MOST_RADIUS;
    return isAcross && Math.abs(this.y(node) - height / 2) < height / 2 + MOST_RADIUS;
  }

  /** The node that is drawn and has the least `cost`, which takes its offset from `point`. */
  cheapest(
    [x, y]: Point,
    cost: (across: number, down: number, node: number) => number,
  ): number | undefined {
    const { spotlight, graph } = this.picture;
    let [best, least]: [number | undefined, number] = [undefined, Infinity];
    const consider = (node: number): void => {
      const own = cost(this.x(node) - x, this.y(node) - y, node);
      if (own < least) [best, least] = [node, own];
    };
    if (spotlight?.neighbours)
      for (const all of [spotlight.nodes, spotlight.neighbours]) all.forEach(consider);
    else for (let node = 0; node < graph.degrees.length; node++) consider(node);
    return best;
  }

  nodeAt(point: Point): number | undefined {
    return this.cheapest(point, (across, down, node) => {
      const square = across * across + down * down;
      const isNear = square <= (MOST_RADIUS + REACH) ** 2;
      return isNear && square <= (this.radius(node) + REACH) ** 2 ? square : Infinity;
    });
  }
}
