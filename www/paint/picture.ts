// All that the painter needs to know. It draws in a worker, so that the page never waits for it.

import type { Matrix, Overview, Shares } from "coterie-wasm";
import type { Graph } from "../engine/types";

export interface Size {
  width: number;
  height: number;
}

export interface Box extends Size {
  x: number;
  y: number;
}

export type Point = [x: number, y: number];

/** The zoom, and how far the view is off the middle, in sizes of the whole. */
export interface Camera {
  k: number;
  x: number;
  y: number;
}

export type Theme = Record<"paper" | "ink" | "softInk" | "edge" | "unassigned" | "font", string> & {
  /** Of all text, against its usual size. */
  textScale: number;
};

/** Communities, true groups, or the values of a column. */
export interface Groups {
  title: string;
  memberships: Shares;
  entries: { label: string; size: number; colour: string }[];
  leaders: number[];
  /** What the key says of the grey nodes; empty if there are none. */
  rest: string;
}

/** What is picked out. */
export interface Spotlight {
  nodes: Uint32Array;
  /** If they are one of the picture's `groups`. */
  community?: number;
  /** In focus, these are drawn paler, and all others not at all. */
  neighbours?: Uint32Array;
}

export interface Picture {
  graph: Graph;
  /** Of the plane that is fitted to the canvas. */
  bounds: Box;
  /** One of these three is drawn. */
  positions?: Float32Array;
  overview?: Overview;
  matrix?: Matrix;
  /** They get outlines and names. */
  groups?: Groups;
  /** It colours the nodes in place of `groups`. */
  colouring?: Groups;
  /** From 0 to 1, for each node or for all: how sure its place is. */
  sureness: Float32Array | number;
  spotlight?: Spotlight;
  selected?: number;
  hovered?: number;
  camera: Camera;
  size: Size;
  /** Device pixels to a CSS pixel. */
  scale: number;
  theme: Theme;
}

/** Where a community's name stands. */
export interface Tag extends Box {
  community: number;
}

export interface Frame {
  bitmap: ImageBitmap;
  tags: Tag[];
  renderer: "webgl2" | "2d";
}
