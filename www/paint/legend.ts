// The sentences of the legend, which say how to read a picture.

import { includesNode } from "../graph/memberships";
import { counted } from "../ui/format";
import type { PictureContent } from "./picture";

export function legendLines({
  graph,
  groups,
  colouring,
  overview,
  matrix,
  confidence,
  sizes,
  folded,
}: PictureContent): string[] {
  const { memberships, unassignedNote } = colouring ?? groups ?? {};
  if (matrix) {
    return [
      "Each row and each column is a node, sorted by its strongest community. A dot is a link.",
      "Squares on the diagonal hold the links inside communities.",
    ];
  }
  if (overview) {
    return [
      "A disc's area is the community's size.",
      overview.links.length > 0 && "Lines are its strongest links to others.",
      overview.overlaps.length > 0 && "Dashes are shared members.",
    ].filter((line) => line !== false);
  }
  const links = groups?.links ?? graph;
  const leftOut = groups?.outOfScope?.length;
  const hasPies = memberships?.shares.some((share) => share < 1);
  const hasPaleNodes =
    typeof confidence !== "number" &&
    confidence.some((value, node) => value < 1 && !includesNode(groups?.outOfScope, node));
  return [
    graph.edges.length === 0 && "There are no links, so alike nodes stand together.",
    hasPies && `A pie is a node ${colouring ? "with several values" : "in several communities"}.`,
    links.weights.length > 0 && "Heavy links are wide.",
    links.negative.length > 0 && "Negative links are red.",
    graph.isEvent.length > 0 && "Squares and discs are the two kinds of node.",
    folded && "A large disc is a folded community.",
    sizes && `Size shows ${sizes.title}.`,
    groups?.leaders.length && "Leaders are ringed.",
    hasPaleNodes && "Paler nodes are less stable.",
    unassignedNote,
    leftOut &&
      `${counted(leftOut, "hollow node is", "hollow nodes are")} ${groups.outside ?? "out of scope"}.`,
  ].filter((line): line is string => Boolean(line));
}
