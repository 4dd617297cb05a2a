// How brightly each node is drawn.

import type { Graph } from "../engine/types";
import type { Picture } from "./picture";

export const [HIDDEN, FADED, BESIDE, LIT] = [0, 1, 2, 3];
export const LIGHTS = [
  { level: FADED, opacity: 0.16 },
  { level: BESIDE, opacity: 0.55 },
  { level: LIT, opacity: 1 },
];

export function neighboursOf({ edges }: Graph, node: number): number[] {
  const found = [];
  for (let end = edges.indexOf(node); end >= 0; end = edges.indexOf(node, end + 1)) {
    found.push(edges[end ^ 1] ?? 0);
  }
  return found;
}

export function lightOf({ graph, spotlight, selected }: Picture): Uint8Array {
  const usual = spotlight?.neighbours ? HIDDEN : spotlight || selected !== undefined ? FADED : LIT;
  const light = new Uint8Array(graph.degrees.length).fill(usual);
  for (const node of spotlight?.neighbours ?? []) light[node] = BESIDE;
  for (const node of spotlight?.nodes ?? []) light[node] = LIT;
  if (selected !== undefined)
    for (const node of [selected, ...neighboursOf(graph, selected)]) light[node] = LIT;
  return light;
}
