// The selected node: its communities and why, its attributes, and its neighbours.

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Graph } from "../engine/types";
import { counted } from "../format";
import { homeOf, nameOf } from "../memberships";
import { groupOf, select, selectedNode } from "../selection";
import { groups } from "../subjects";
import { answered, engine } from "../tasks";
import { goToNode } from "../viewing";
import { Badge } from "./badge";
import { Places, roleOf } from "./places";

const NEIGHBOURS_AT_FIRST = 12;
const NEIGHBOURS_AT_ONCE = 100;
/** A longer value stands below its column's name. */
const LONGEST_BESIDE = 80;

const view = answered(
  (signal) => selectedNode.value !== undefined && engine.ask("node", [selectedNode.value], signal),
);

export function NodePanel({ graph, node }: { graph: Graph; node: number }): JSX.Element {
  const [[shown, setShown], panel] = [useState(NEIGHBOURS_AT_FIRST), useRef<HTMLElement>(null)];
  useEffect(() => {
    setShown(NEIGHBOURS_AT_FIRST);
    panel.current?.parentElement?.scrollTo({ top: 0 });
  }, [node]);
  const [found, name] = [groups.value, nameOf(graph, node)];
  const { id = name, attributes = [], neighbours = [] } = view.value ?? {};
  const neighbour = (other: number): JSX.Element => {
    const home = homeOf(found?.memberships, other);
    const go = (): void => {
      goToNode(other);
      panel.current?.focus();
    };
    return (
      <li key={other}>
        {found && home !== undefined && <Badge groups={found} community={home} />}{" "}
        <button type="button" class="link" onClick={go}>
          {nameOf(graph, other)}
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
        {roleOf(graph, found, node)}
      </p>
      {found && (
        <Places
          node={node}
          groups={found}
          onPick={(community) => select(groupOf(found, community))}
        />
      )}
      {attributes.length > 0 && (
        <dl class="pairs">
          {attributes.map(([column, value]) => (
            <div key={column} class={value.length > LONGEST_BESIDE ? "long" : undefined}>
              <dt>{column}</dt>
              <dd>{value.split(/(?<=;)/).flatMap((part, at) => [part, <wbr key={at} />])}</dd>
            </div>
          ))}
        </dl>
      )}
      {neighbours.length > 0 && <h3>{counted(neighbours.length, "neighbour")}</h3>}
      <ul class="neighbours">{Array.from(neighbours.slice(0, shown), neighbour)}</ul>
      {neighbours.length > shown && (
        <button type="button" onClick={() => setShown(shown + NEIGHBOURS_AT_ONCE)}>
          Show more neighbours
        </button>
      )}
    </section>
  );
}
