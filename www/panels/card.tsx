// One community: its name, what sets it apart, and who stands out in it.

import { batch, useComputed } from "@preact/signals";
import type { CommunityView } from "coterie-wasm";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { nameOf } from "../memberships";
import { rename } from "../naming";
import type { Groups } from "../paint/picture";
import { groupOf, isFocused, isSelected, pointing, select, toggleGroup } from "../selection";
import { data, run } from "../state";
import { groups as shownGroups } from "../subjects";
import { goToNode, setFocus } from "../viewing";
import { Badge } from "./badge";
import { Findings, sizeLine } from "./findings";

/** Until the card is selected. */
const FACTS_SHOWN = 2;
const LONGEST_NAME = 200;

function NameInput({
  name,
  onEnd,
}: {
  name: string;
  onEnd: (name: string, isByKey: boolean) => void;
}): JSX.Element {
  const [input, hasEnded] = [useRef<HTMLInputElement>(null), useRef(false)];
  useLayoutEffect(() => input.current?.select(), []);
  const end = (next: string, isByKey: boolean): void => {
    if (hasEnded.current) return;
    // Ending takes the focus away, which would end it again.
    hasEnded.current = true;
    onEnd(next.trim() || name, isByKey);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
    event.preventDefault();
    end(event.key === "Enter" ? (input.current?.value ?? name) : name, true);
  };
  return (
    <input
      ref={input}
      type="text"
      aria-label="Name of the community"
      maxLength={LONGEST_NAME}
      defaultValue={name}
      onKeyDown={onKeyDown}
      onBlur={({ currentTarget }) => end(currentTarget.value, false)}
    />
  );
}

function nodeLink(node: number): JSX.Element {
  return (
    <button type="button" class="link quiet" onClick={() => goToNode(node)}>
      {data.value && nameOf(data.value.graph, node)}
    </button>
  );
}

export function Card({
  groups,
  community,
  index,
}: {
  groups: Groups;
  community: CommunityView;
  index: number;
}): JSX.Element {
  const [isNaming, setNaming] = useState(false);
  const [card, renameButton] = [useRef<HTMLElement>(null), useRef<HTMLButtonElement>(null)];
  // Computed, so that a selection redraws two cards and not all.
  const isPicked = useComputed(
    () => shownGroups.value !== undefined && isSelected(shownGroups.value, index),
  ).value;
  useEffect(() => {
    const side = card.current?.closest(".side");
    // Where the panel lies below the picture, scrolling to it would take the picture away.
    if (isPicked && side && side.scrollHeight > side.clientHeight)
      card.current?.scrollIntoView({ block: "nearest" });
  }, [isPicked]);
  const onNamed = (name: string, isByKey: boolean): void => {
    setNaming(false);
    if (name !== community.label) rename(index, name);
    if (isByKey) renameButton.current?.focus();
  };
  const hasFocus = isPicked && isFocused.value;
  const toggleFocus = (): void =>
    batch(() => {
      select(groupOf(groups, index));
      setFocus(!hasFocus);
    });
  return (
    <article
      class={isPicked ? "card picked" : "card"}
      ref={card}
      {...pointing(() => groupOf(groups, index))}
    >
      <div class="card-title">
        <Badge groups={groups} community={index} />
        {isNaming ? (
          <NameInput name={community.label} onEnd={onNamed} />
        ) : (
          <button type="button" aria-pressed={isPicked} onClick={() => toggleGroup(groups, index)}>
            <strong>{community.label}</strong>
          </button>
        )}
      </div>
      <p class="row hint">
        <span>{sizeLine(community)}</span>
        <button
          type="button"
          class="link"
          aria-label={`Rename no. ${index + 1}`}
          ref={renameButton}
          onClick={() => setNaming(true)}
        >
          Rename
        </button>
        <button
          type="button"
          class="link"
          aria-label={`Focus on no. ${index + 1}`}
          aria-pressed={hasFocus}
          onClick={toggleFocus}
        >
          Focus
        </button>
      </p>
      <Findings
        community={community}
        colour={groups.entries[index]?.colour ?? ""}
        termsTitle={run.value?.captions.terms ?? ""}
        most={isPicked ? Infinity : FACTS_SHOWN}
        name={nodeLink}
      />
    </article>
  );
}
