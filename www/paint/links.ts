// The links: in their community's colour inside it, and grey between communities.

import { homeOf } from "../memberships";
import type { Marks } from "./marks";
import { asNumber } from "./palette";
import type { Scene } from "./scene";
import { BESIDE, HIDDEN, LIT, neighboursOf } from "./spotlight";

/** Beyond this an even sample of those in view is drawn: more would only be a darker haze. */
const MOST_LINKS = 30_000;
/** Each kind of link shares out ink for this much of the picture, within these opacities. */
const INKS = {
  faded: { share: 0.02, least: 0.02, most: 0.12 },
  across: { share: 0.05, least: 0.035, most: 0.5 },
  inside: { share: 0.1, least: 0.05, most: 0.65 },
};

/** A longer link inside a community is one to a stray member, and is drawn like those between. */
const LONGEST_INSIDE = 0.6;

function lengthOf(scene: Scene, at: number): number {
  const { edges } = scene.picture.graph;
  const [a, b] = [edges[at] ?? 0, edges[at + 1] ?? 0];
  return Math.sqrt((scene.x(a) - scene.x(b)) ** 2 + (scene.y(a) - scene.y(b)) ** 2);
}

/** The places in `edges` of those with an end in view, by kind. */
function sample(scene: Scene, light: Uint8Array): Record<keyof typeof INKS, number[]> {
  const {
    graph: { edges },
    groups,
  } = scene.picture;
  const isSeen = light.map((level, node) => +(level !== HIDDEN && scene.isInView(node)));
  const lit: number[] = [];
  const faded: number[] = [];
  // With most nodes in view, there is no need to look at every edge.
  const shareSeen = isSeen.reduce((sum, seen) => sum + seen, 0) / light.length;
  const step = 2 * Math.max(1, Math.floor((shareSeen * edges.length) / (16 * MOST_LINKS)));
  for (let at = 0; at < edges.length; at += step) {
    const [a, b] = [edges[at] ?? 0, edges[at + 1] ?? 0];
    if (!isSeen[a] && !isSeen[b]) continue;
    const [lightA, lightB] = [light[a] ?? 0, light[b] ?? 0];
    if (lightA + lightB >= LIT + BESIDE) lit.push(at);
    else if (lightA !== HIDDEN && lightB !== HIDDEN && lightA !== BESIDE) faded.push(at);
  }
  const thinned = (all: number[], most: number): number[] =>
    all.length <= most
      ? all
      : Array.from({ length: most }, (_, at) => all[Math.floor((at * all.length) / most)] ?? 0);
  const [inside, across]: [number[], number[]] = [[], []];
  for (const at of thinned(lit, MOST_LINKS)) {
    const home = homeOf(groups?.memberships, edges[at] ?? 0);
    const isInside = home !== undefined && home === homeOf(groups?.memberships, edges[at + 1] ?? 0);
    const isShort =
      lengthOf(scene, at) <
      LONGEST_INSIDE * scene.spacing * Math.sqrt(groups?.entries[home ?? -1]?.size ?? 0);
    (isInside && isShort ? inside : across).push(at);
  }
  return { faded: thinned(faded, MOST_LINKS / 3), across, inside };
}

export function addLinks(marks: Marks, scene: Scene, light: Uint8Array): void {
  const { graph, groups, colouring, size, theme, selected, hovered, sureness } = scene.picture;
  const isTinted = !colouring && sureness !== 0;
  const colours = isTinted ? groups?.entries.map(({ colour }) => asNumber(colour)) : undefined;
  const [grey, width] = [asNumber(theme.edge), scene.usualRadius > 5 ? 1.25 : 1];
  const area = Math.min(size.width * size.height, (scene.extent * scene.picture.camera.k) ** 2);
  const link = (a: number, b: number, wide: number): void =>
    marks.line(scene.x(a), scene.y(a), scene.x(b), scene.y(b), wide);
  const endsAt = (at: number): [number, number] => [graph.edges[at] ?? 0, graph.edges[at + 1] ?? 0];
  for (const [kind, places] of Object.entries(sample(scene, light))) {
    const { share, least, most } = INKS[kind as keyof typeof INKS];
    const length = places.reduce((sum, at) => sum + Math.min(lengthOf(scene, at), size.width), 1);
    const alpha = Math.min(Math.max((share * area) / length, least), most);
    for (const [a, b] of places.map(endsAt)) {
      const own = kind === "inside" ? colours?.[homeOf(groups?.memberships, a) ?? -1] : undefined;
      marks.ink(own ?? grey, alpha);
      link(a, b, width);
    }
  }
  for (const node of new Set([selected, hovered])) {
    if (node === undefined) continue;
    const others = neighboursOf(graph, node).slice(0, MOST_LINKS);
    marks.ink(asNumber(theme.ink), Math.min(0.6, 4 / Math.sqrt(others.length)));
    for (const other of others) if (light[other] !== HIDDEN) link(node, other, width);
  }
}
