// Shows the selected node: its communities and why, its attributes, and its neighbours.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Graph } from "../engine/types";
import { primaryCommunityOf } from "../graph/memberships";
import { nodeName } from "../graph/nodes";
import { groupSelection, select, selectedNode } from "../picture/selection";
import { goToNode } from "../picture/views";
import { engine } from "../tasks/engine";
import { engineQuery } from "../tasks/query";
import { counted } from "../ui/format";
import { Badge } from "./badge";
import { shownGroups } from "./groups";
import { describeNode, MembershipList } from "./membership-list";

const FIRST_PAGE_SIZE = 12;
const PAGE_SIZE = 100;
/** A longer value stands below its column's name. */
const MAX_INLINE_LENGTH = 80;

const nodeDetails = engineQuery(
  (signal) => selectedNode.value !== undefined && engine.ask("node", [selectedNode.value], signal),
);

export function NodePanel({ graph, node }: { graph: Graph; node: number }): JSX.Element {
  const [shown, setShown] = useState(FIRST_PAGE_SIZE);
  const panel = useRef<HTMLElement>(null);
  useEffect(() => {
    setShown(FIRST_PAGE_SIZE);
    panel.current?.parentElement?.scrollTo({ top: 0 });
  }, [node]);
  const groups = shownGroups.value;
  const name = nodeName(graph, node);
  const { id = name, attributes = [], neighbours = [] } = nodeDetails.value ?? {};
  const neighbour = (other: number): JSX.Element => {
    const primary = primaryCommunityOf(groups?.memberships, other);
    const go = (): void => {
      goToNode(other);
      panel.current?.focus();
    };
    return (
      <li key={other}>
        {groups && primary !== undefined && <Badge groups={groups} community={primary} />}{" "}
        <button type="button" class="link" onClick={go}>
          {nodeName(graph, other)}
        </button>
      </li>
    );
  };
  const close = (): void => {
    selectedNode.value = undefined;
  };
  return (
    <section class="node" aria-label="Selected node" tabIndex={-1} ref={panel}>
      <div class="row">
        <h2 aria-live="polite">{name}</h2>
        <button type="button" aria-label="Close the node" onClick={close}>
          ✕
        </button>
      </div>
      <p class="hint">
        {id !== name && `Id ${id}, `}
        {describeNode(graph, groups, node)}
      </p>
      {groups && (
        <MembershipList
          node={node}
          groups={groups}
          onPick={(community) => select(groupSelection(groups, community))}
        />
      )}
      {attributes.length > 0 && (
        <dl class="pairs">
          {attributes.map(([column, value]) => (
            <div key={column} class={value.length > MAX_INLINE_LENGTH ? "long" : undefined}>
              <dt>{column}</dt>
              <dd>{value.split(/(?<=;)/).flatMap((part, index) => [part, <wbr key={index} />])}</dd>
            </div>
          ))}
        </dl>
      )}
      {neighbours.length > 0 && <h3>{counted(neighbours.length, "neighbour")}</h3>}
      <ul class="neighbours">{Array.from(neighbours.slice(0, shown), neighbour)}</ul>
      {neighbours.length > shown && (
        <button type="button" onClick={() => setShown(shown + PAGE_SIZE)}>
          Show more neighbours
        </button>
      )}
    </section>
  );
}
