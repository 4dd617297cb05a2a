// The sentences of the legend, which say how to read a picture.

import { counted } from "../ui/format";
import type { PictureContent } from "./picture";

export function legendLines({
  graph,
  groups,
  colouring,
  overview,
  matrix,
  confidence,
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
  const leftOut = groups?.outOfScope?.length;
  const hasPies = memberships?.shares.some((share) => share < 1);
  return [
    graph.edges.length === 0 && "There are no links, so alike nodes stand together.",
    hasPies && `A pie is a node ${colouring ? "with several values" : "in several communities"}.`,
    groups?.leaders.length && "Leaders are ringed.",
    typeof confidence !== "number" && "Paler nodes are less stable.",
    unassignedNote,
    leftOut && `${counted(leftOut, "hollow node is", "hollow nodes are")} out of scope.`,
    groups?.hasOtherLinks && "The links drawn are those of the whole network.",
  ].filter((line): line is string => Boolean(line));
}
