import { expect, test } from "vitest";
import { emphasisOf, FADED, FULL, HIDDEN, NEIGHBOUR } from "./emphasis";

// The path 0 - 1 - 2 - 3.
const graph = { edges: [0, 1, 1, 2, 2, 3], degrees: [1, 2, 2, 1] };

test.each([
  ["without a selection, all nodes are drawn in full", {}, [FULL, FULL, FULL, FULL]],
  ["a selected node keeps its neighbours in full", { selected: 1 }, [FULL, FULL, FULL, FADED]],
  ["nodes out of scope are faded", { groups: { outOfScope: [1, 3] } }, [FULL, FADED, FULL, FADED]],
  ["a highlight fades the rest", { highlight: { nodes: [0] } }, [FULL, FADED, FADED, FADED]],
  [
    "a focus hides all but the neighbours",
    { highlight: { nodes: [0], neighbours: [1] } },
    [FULL, NEIGHBOUR, HIDDEN, HIDDEN],
  ],
])("%s", (_, picture, levels) => {
  expect([...emphasisOf({ graph, ...picture })]).toEqual(levels);
});
