// Every node, or the selected ones, as rows. Only those in view exist, so there may be millions.

import { batch, computed, effect, signal } from "@preact/signals";
import type { SortKey } from "coterie-wasm";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { Graph } from "../engine/types";
import { counted } from "../format";
import { membershipsOf, nameOf } from "../memberships";
import { Badge } from "../panels/badge";
import { selectedNode, selection } from "../selection";
import { data, grouping } from "../state";
import { groups } from "../subjects";
import { answered, engine } from "../tasks";
import { drawerView, goToNode } from "../viewing";
import { SEARCH_HELP } from "./search";
import { useSize } from "./size";

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 26;
/** Browsers cannot make an element much taller, so a longer table scrolls by more than a row. */
const TALLEST = 8_000_000;
const MOST_BADGES = 4;

type Column = "name" | "community" | "links" | number;

const filter = signal("");
const sorting = signal<{ by: Column; isFalling: boolean } | undefined>(undefined);
const first = signal(0);
const rowCount = signal(0);
let scroller: HTMLElement | null = null;

const key = computed((): SortKey | undefined => {
  const by = sorting.value?.by;
  if (by === "community") return grouping.value && { community: grouping.value.memberships };
  return typeof by === "number" ? { column: by } : by;
});

const order = answered(
  (signal) => {
    if (drawerView.value !== "nodes" || !data.value) return undefined;
    const { graph } = data.value;
    const asked = engine.ask(
      "order",
      [selection.value?.nodes, filter.value, key.value, sorting.value?.isFalling ?? false],
      signal,
    );
    return asked.then((nodes) => ({ nodes, graph }));
  },
  { lingers: true },
);
const nodes = computed(() =>
  order.value?.graph === data.value?.graph ? order.value?.nodes : undefined,
);
const inView = computed(() => nodes.value?.slice(first.value, first.value + rowCount.value));

const rows = answered(
  (signal) => {
    const own = inView.value;
    return own && engine.ask("rows", [own], signal).then((found) => ({ ...found, nodes: own }));
  },
  { lingers: true },
);

effect(() => {
  data.value;
  filter.value = "";
  sorting.value = undefined;
});

const lastFirst = (): number => Math.max((nodes.peek()?.length ?? 0) - rowCount.peek(), 0);
const mostScroll = (): number => Math.min(lastFirst() * ROW_HEIGHT, TALLEST);

function scrollTo(row: number): void {
  first.value = Math.min(Math.max(row, 0), lastFirst());
  scroller?.scrollTo({ top: (mostScroll() * first.peek()) / (lastFirst() || 1) });
}

function Heading({ by, children }: { by: Column; children: string }): JSX.Element {
  const own = sorting.value?.by === by ? sorting.value : undefined;
  const sort = (): void =>
    batch(() => {
      sorting.value = { by, isFalling: own ? !own.isFalling : by === "links" };
      scrollTo(0);
    });
  return (
    <th aria-sort={own && (own.isFalling ? "descending" : "ascending")}>
      <button type="button" onClick={sort}>
        {children}
        {own && <span aria-hidden="true">{own.isFalling ? " ↓" : " ↑"}</span>}
      </button>
    </th>
  );
}

function Row({ graph, node, place }: { graph: Graph; node: number; place: number }): JSX.Element {
  const [found, answer] = [groups.value, rows.value];
  const [own, cells] = [
    membershipsOf(found?.memberships, node),
    answer?.cells[answer.nodes.indexOf(node)],
  ];
  return (
    <tr aria-rowindex={place + 2} aria-current={selectedNode.value === node}>
      <th scope="row">
        <button type="button" class="link" onClick={() => goToNode(node)}>
          {nameOf(graph, node)}
        </button>
      </th>
      <td>
        {found &&
          own
            .slice(0, MOST_BADGES)
            .map(({ community }) => <Badge key={community} groups={found} community={community} />)}
        {own.length > MOST_BADGES && "… "}
        {found?.entries[own[0]?.community ?? -1]?.label}
      </td>
      <td>{graph.degrees[node]}</td>
      {answer?.titles.map((title, at) => (
        <td key={title} title={cells?.[at]}>
          {cells?.[at]}
        </td>
      ))}
    </tr>
  );
}

export function NodeTable({ graph }: { graph: Graph }): JSX.Element {
  const [{ height }, sized] = useSize();
  const [all, node] = [nodes.value, selectedNode.value];
  useEffect(() => {
    rowCount.value = Math.max(Math.floor(height / ROW_HEIGHT) - 1, 1);
    const place = node === undefined ? -1 : (all?.indexOf(node) ?? -1);
    const isOutside =
      place >= 0 && (place < first.peek() || place >= first.peek() + rowCount.peek());
    // Once the table has its new height.
    requestAnimationFrame(() => scrollTo(isOutside ? place - 1 : first.peek()));
  }, [all, node, height]);
  const onScroll = (): void => {
    first.value = Math.min(
      Math.round(((scroller?.scrollTop ?? 0) / (mostScroll() || 1)) * lastFirst()),
      lastFirst(),
    );
  };
  const total = counted(
    selection.value?.nodes.length ?? graph.degrees.length,
    selection.value ? "selected node" : "node",
  );
  const titles = rows.value?.titles ?? [];
  return (
    <>
      <div class="row">
        <input
          type="search"
          aria-label="Filter the table"
          placeholder="Filter: a value, or age > 30"
          title={SEARCH_HELP}
          value={filter.value}
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
          }}
        />
        <p class="hint count" aria-live="polite">
          {!all
            ? "Waiting for the engine…"
            : filter.value
              ? `${all.length.toLocaleString("en")} of ${total}`
              : total}
        </p>
      </div>
      <section
        class="scroller"
        aria-label="Rows"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it.
        tabIndex={0}
        onScroll={onScroll}
        ref={(element) => {
          scroller = element;
        }}
      >
        <div class="window" ref={sized}>
          <table
            class="grid nodes"
            aria-rowcount={(all?.length ?? 0) + 1}
            style={{ width: `${27 + 10 * titles.length}rem` }}
          >
            <thead>
              <tr aria-rowindex={1}>
                <Heading by="name">Node</Heading>
                <Heading by="community">Community</Heading>
                <Heading by="links">Links</Heading>
                {titles.map((title, at) => (
                  <Heading key={title} by={at}>
                    {title}
                  </Heading>
                ))}
              </tr>
            </thead>
            <tbody>
              {Array.from(inView.value ?? [], (each, at) => (
                <Row key={at} graph={graph} node={each} place={first.value + at} />
              ))}
            </tbody>
          </table>
        </div>
        <div style={{ height: `${rowCount.value > 0 ? mostScroll() : 0}px` }} />
      </section>
    </>
  );
}
