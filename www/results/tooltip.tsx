// Describes what is under the pointer: a community, or a node with its communities and attributes.

import type { NodeView } from "coterie-wasm";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { nodeName } from "../graph/nodes";
import type { Picture } from "../paint/picture";
import type { PointerTarget } from "../picture/surface";
import { engine } from "../tasks/engine";
import { counted } from "../ui/format";
import { Badge } from "./badge";
import { describeNode, MembershipList } from "./membership-list";

const GAP = 14;
const MAX_ROWS = 5;

function NodeDetails({
  node,
  picture: { graph, groups },
}: {
  node: number;
  picture: Picture;
}): JSX.Element {
  const [view, setView] = useState<NodeView>();
  useEffect(() => {
    const controller = new AbortController();
    // A failure is ignored, because the tooltip is useful without the attributes too.
    engine.ask("node", [node], controller.signal).then(setView, () => {});
    return () => controller.abort();
  }, [node]);
  return (
    <>
      <p>
        <strong>{nodeName(graph, node)}</strong>{" "}
        <span class="hint">{describeNode(graph, groups, node)}</span>
      </p>
      {groups && <MembershipList node={node} groups={groups} maxItems={MAX_ROWS} />}
      {view?.attributes.slice(0, MAX_ROWS).map(([column, value]) => (
        <p class="hint" key={column}>
          {column}: {value}
        </p>
      ))}
    </>
  );
}

export function Tooltip({
  target,
  picture,
}: {
  target: PointerTarget;
  picture: Picture;
}): JSX.Element {
  const {
    point: [x, y],
    node,
    community = -1,
  } = target;
  const {
    size: { width, height },
    groups,
  } = picture;
  const position = {
    ...(x < width / 2 ? { left: `${x + GAP}px` } : { right: `${width - x + GAP}px` }),
    ...(y < height / 2 ? { top: `${y + GAP}px` } : { bottom: `${height - y + GAP}px` }),
  };
  const entry = groups?.entries[community];
  return (
    <div class="tooltip" role="tooltip" style={position}>
      {node !== undefined && <NodeDetails node={node} picture={picture} />}
      {groups && entry && (
        <p class="reason">
          <Badge groups={groups} community={community} /> <strong>{entry.label}</strong>{" "}
          {counted(entry.size, "member")}
        </p>
      )}
    </div>
  );
}
