// What is under the pointer: a community, or a node with its communities and attributes.

import type { NodeView } from "coterie-wasm";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { counted } from "../format";
import { nameOf } from "../memberships";
import type { Picture } from "../paint/picture";
import { Badge } from "../panels/badge";
import { Places, roleOf } from "../panels/places";
import { engine } from "../tasks";
import type { Target } from "./surface";

const GAP = 14;
const MOST_ROWS = 5;

function AboutNode({
  node,
  picture: { graph, groups },
}: {
  node: number;
  picture: Picture;
}): JSX.Element {
  const [view, setView] = useState<NodeView>();
  useEffect(() => {
    const asking = new AbortController();
    // Without an answer the rest is still worth showing.
    engine.ask("node", [node], asking.signal).then(setView, () => {});
    return () => asking.abort();
  }, [node]);
  return (
    <>
      <p>
        <strong>{nameOf(graph, node)}</strong>{" "}
        <span class="hint">{roleOf(graph, groups, node)}</span>
      </p>
      {groups && <Places node={node} groups={groups} most={MOST_ROWS} />}
      {view?.attributes.slice(0, MOST_ROWS).map(([column, value]) => (
        <p class="hint" key={column}>
          {column}: {value}
        </p>
      ))}
    </>
  );
}

export function Tooltip({ target, picture }: { target: Target; picture: Picture }): JSX.Element {
  const {
    at: [x, y],
    node,
    community = -1,
  } = target;
  const {
    size: { width, height },
    groups,
  } = picture;
  const place = {
    ...(x < width / 2 ? { left: `${x + GAP}px` } : { right: `${width - x + GAP}px` }),
    ...(y < height / 2 ? { top: `${y + GAP}px` } : { bottom: `${height - y + GAP}px` }),
  };
  const entry = groups?.entries[community];
  return (
    <div class="tooltip" role="tooltip" style={place}>
      {node !== undefined && <AboutNode node={node} picture={picture} />}
      {groups && entry && (
        <p class="reason">
          <Badge groups={groups} community={community} /> <strong>{entry.label}</strong>{" "}
          {counted(entry.size, "member")}
        </p>
      )}
    </div>
  );
}
