// Draws the links, in a community's colour inside it and in grey between communities.

import { primaryCommunityOf } from "../graph/memberships";
import { neighboursOf } from "../graph/nodes";
import { parseColour } from "../ui/palette";
import { FULL, HIDDEN, NEIGHBOUR } from "./emphasis";
import type { Marks } from "./marks";
import type { Scene } from "./scene";

/** Beyond this many links in view a sample is drawn, since more would only darken the haze. */
const MAX_LINKS = 30_000;
/** Each kind of link may cover this share of the picture, within these limits of opacity. */
const INK_BUDGETS = {
  faded: { share: 0.02, min: 0.02, max: 0.12 },
  between: { share: 0.05, min: 0.035, max: 0.5 },
  inside: { share: 0.1, min: 0.05, max: 0.65 },
};

/**
 * A link inside a community that is longer than this share of the community's width leads to a
 * stray member, and is drawn like those between communities.
 */
const MAX_INSIDE_LENGTH = 0.6;

function screenLength(scene: Scene, index: number): number {
  const { edges } = scene.picture.graph;
  const [a, b] = [edges[index] ?? 0, edges[index + 1] ?? 0];
  return Math.sqrt((scene.x(a) - scene.x(b)) ** 2 + (scene.y(a) - scene.y(b)) ** 2);
}

/** Returns the indices in `edges` of the links that have an end in view, by kind. */
function sampleLinks(
  scene: Scene,
  emphasis: Uint8Array,
): Record<keyof typeof INK_BUDGETS, number[]> {
  const {
    graph: { edges },
    groups,
  } = scene.picture;
  const isVisible = emphasis.map((level, node) => +(level !== HIDDEN && scene.isInView(node)));
  const emphasised: number[] = [];
  const faded: number[] = [];
  // With most nodes in view, there is no need to look at every edge.
  const visibleShare = isVisible.reduce((sum, visible) => sum + visible, 0) / emphasis.length;
  const step = 2 * Math.max(1, Math.floor((visibleShare * edges.length) / (16 * MAX_LINKS)));
  for (let index = 0; index < edges.length; index += step) {
    const [a, b] = [edges[index] ?? 0, edges[index + 1] ?? 0];
    if (!isVisible[a] && !isVisible[b]) continue;
    const [emphasisA, emphasisB] = [emphasis[a] ?? 0, emphasis[b] ?? 0];
    if (emphasisA + emphasisB >= FULL + NEIGHBOUR) emphasised.push(index);
    else if (emphasisA !== HIDDEN && emphasisB !== HIDDEN && emphasisA !== NEIGHBOUR)
      faded.push(index);
  }
  const subsample = (all: number[], max: number): number[] =>
    all.length <= max
      ? all
      : Array.from({ length: max }, (_, index) => all[Math.floor((index * all.length) / max)] ?? 0);
  const inside: number[] = [];
  const between: number[] = [];
  for (const index of subsample(emphasised, MAX_LINKS)) {
    const community = primaryCommunityOf(groups?.memberships, edges[index] ?? 0);
    const isInside =
      community !== undefined &&
      community === primaryCommunityOf(groups?.memberships, edges[index + 1] ?? 0);
    const isShort =
      screenLength(scene, index) <
      MAX_INSIDE_LENGTH * scene.spacing * Math.sqrt(groups?.entries[community ?? -1]?.size ?? 0);
    (isInside && isShort ? inside : between).push(index);
  }
  return { faded: subsample(faded, MAX_LINKS / 3), between, inside };
}

export function addLinks(marks: Marks, scene: Scene, emphasis: Uint8Array): void {
  const { graph, groups, colouring, size, theme, selected, hovered, confidence } = scene.picture;
  const isTinted = !colouring && confidence !== 0;
  const colours = isTinted ? groups?.entries.map(({ colour }) => parseColour(colour)) : undefined;
  const grey = parseColour(theme.edge);
  const width = scene.typicalRadius > 5 ? 1.25 : 1;
  const area = Math.min(size.width * size.height, (scene.extent * scene.picture.camera.k) ** 2);
  const link = (a: number, b: number, lineWidth: number): void =>
    marks.line(scene.x(a), scene.y(a), scene.x(b), scene.y(b), lineWidth);
  const endsAt = (index: number): [number, number] => [
    graph.edges[index] ?? 0,
    graph.edges[index + 1] ?? 0,
  ];
  for (const [kind, indices] of Object.entries(sampleLinks(scene, emphasis))) {
    const { share, min, max } = INK_BUDGETS[kind as keyof typeof INK_BUDGETS];
    const length = indices.reduce(
      (sum, index) => sum + Math.min(screenLength(scene, index), size.width),
      1,
    );
    const alpha = Math.min(Math.max((share * area) / length, min), max);
    for (const [a, b] of indices.map(endsAt)) {
      const colour =
        kind === "inside" ? colours?.[primaryCommunityOf(groups?.memberships, a) ?? -1] : undefined;
      marks.setColour(colour ?? grey, alpha);
      link(a, b, width);
    }
  }
  for (const node of new Set([selected, hovered])) {
    if (node === undefined) continue;
    const neighbours = neighboursOf(graph, node).slice(0, MAX_LINKS);
    marks.setColour(parseColour(theme.ink), Math.min(0.6, 4 / Math.sqrt(neighbours.length)));
    for (const other of neighbours) if (emphasis[other] !== HIDDEN) link(node, other, width);
  }
}
