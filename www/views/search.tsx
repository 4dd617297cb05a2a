// Finds nodes by name or attribute, and selects them.

import { effect, signal, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { nameOf } from "../memberships";
import { type Selection, select, selection } from "../selection";
import { data } from "../state";
import { answered, engine } from "../tasks";
import { goToNode } from "../viewing";

const MOST_LISTED = 8;
export const SEARCH_HELP = "A name or any value; or conditions, such as office = Oslo, age > 30";

const query = signal("");
const found = answered(
  (signal) => {
    const text = query.value.trim();
    if (text === "") return undefined;
    return engine
      .ask("find", [text], signal)
      .then((nodes): Selection => ({ title: `“${text}”`, nodes }));
  },
  { lingers: true },
);

let selected: Selection | undefined;
effect(() => {
  const own = found.value;
  const wasSelected = selected !== undefined && selection.peek() === selected;
  selected = own;
  if (own || wasSelected) untracked(() => select(own));
});
// The box must not go on showing a search that another selection has replaced.
effect(() => {
  if (selection.value !== selected) query.value = "";
});
effect(() => {
  data.value;
  query.value = "";
});

export function Search(): JSX.Element {
  const [[isOpen, setOpen], input] = [useState(false), useRef<HTMLInputElement>(null)];
  const [graph, nodes] = [data.value?.graph, found.value?.nodes];
  const pick = (node: number | undefined): void => {
    if (node === undefined) return;
    select(undefined);
    goToNode(node);
    input.current?.focus();
  };
  const onSubmit = async (event: Event): Promise<void> => {
    event.preventDefault();
    // The list may still be that of the text before the last key.
    const text = query.value.trim();
    const [first, second] = text ? await engine.ask("find", [text]).catch(() => []) : [];
    const isNamed =
      graph && first !== undefined && nameOf(graph, first).toLowerCase() === text.toLowerCase();
    if (isNamed || second === undefined) pick(first);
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
          {Array.from(nodes.slice(0, MOST_LISTED), (node) => (
            <li key={node}>
              {/* Safari gives a pressed button no focus, which would close the list first. */}
              <button
                type="button"
                onMouseDown={(event) => event.preventDefault()}
                onClick={() => pick(node)}
              >
                {nameOf(graph, node)}
              </button>
            </li>
          ))}
          {nodes.length === 0 && <li class="hint">Nothing found. {SEARCH_HELP}.</li>}
        </ul>
      )}
    </form>
  );
}
