// Finds nodes by name or attribute, and selects them.

import { effect, signal, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { data } from "../data/open-data";
import { nodeName } from "../graph/nodes";
import { engine } from "../tasks/engine";
import { engineQuery } from "../tasks/query";
import { type Selection, select, selection } from "./selection";
import { goToNode } from "./views";

const MAX_LISTED = 8;
export const SEARCH_HELP = "A name or any value; or conditions, such as office = Oslo, age > 30";

const query = signal("");
const matches = engineQuery(
  (signal) => {
    const text = query.value.trim();
    if (text === "") return undefined;
    return engine
      .ask("find", [text], signal)
      .then((nodes): Selection => ({ title: `“${text}”`, nodes }));
  },
  { keepPrevious: true },
);

let searchSelection: Selection | undefined;
effect(() => {
  const latest = matches.value;
  const wasSelected = searchSelection !== undefined && selection.peek() === searchSelection;
  searchSelection = latest;
  if (latest || wasSelected) untracked(() => select(latest));
});
// The box must not go on showing a search that another selection has replaced.
effect(() => {
  if (selection.value !== searchSelection) query.value = "";
});
effect(() => {
  data.value;
  query.value = "";
});

export function Search(): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  const graph = data.value?.graph;
  const nodes = matches.value?.nodes;
  const pick = (node: number | undefined): void => {
    if (node === undefined) return;
    select(undefined);
    goToNode(node);
    input.current?.focus();
  };
  const onSubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    // The engine is asked again, because the listed matches may lag behind the last keystroke.
    const text = query.value.trim();
    const [first, second] = text ? await engine.ask("find", [text]).catch(() => []) : [];
    const isExactName =
      graph && first !== undefined && nodeName(graph, first).toLowerCase() === text.toLowerCase();
    if (isExactName || second === undefined) pick(first);
    else setOpen(false);
  };
  return (
    <form
      class="search"
      onSubmit={onSubmit}
      onFocusIn={() => setOpen(true)}
      onFocusOut={({ currentTarget, relatedTarget }) =>
        setOpen(currentTarget.contains(relatedTarget as Node))
      }
    >
      <input
        ref={input}
        type="search"
        aria-label="Search nodes"
        placeholder="Search nodes"
        title={SEARCH_HELP}
        value={query.value}
        onInput={({ currentTarget }) => {
          query.value = currentTarget.value;
          setOpen(true);
        }}
      />
      {isOpen && graph && nodes && (
        <ul class="matches">
          {Array.from(nodes.slice(0, MAX_LISTED), (node) => (
            <li key={node}>
              {/* Safari gives a pressed button no focus, which would close the list first. */}
              <button
                type="button"
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => pick(node)}
              >
                {nodeName(graph, node)}
              </button>
            </li>
          ))}
          {nodes.length === 0 && <li class="hint">Nothing found. {SEARCH_HELP}.</li>}
        </ul>
      )}
    </form>
  );
}
