// In focus, the selection and its neighbours get a layout of their own.

import { boundsOf } from "../graph/geometry";
import { engine } from "../tasks/engine";
import { engineQuery } from "../tasks/query";
import { steadyPositions } from "./layout";
import { isFocused, selection } from "./selection";

export const focusLayout = engineQuery((signal) => {
  const nodes = isFocused.value && selection.value?.nodes;
  const positions = steadyPositions.value;
  if (!nodes || !positions) return undefined;
  return engine.ask("focus", [nodes, positions], signal).then((result) => {
    const drawn = new Uint32Array(nodes.length + result.neighbours.length);
    drawn.set(nodes);
    drawn.set(result.neighbours, nodes.length);
    return { ...result, bounds: boundsOf(result.positions, drawn) };
  });
});
