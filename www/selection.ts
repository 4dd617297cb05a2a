// What is picked out. Every view reads and changes the same.

import { batch, computed, signal } from "@preact/signals";
import type { Shares } from "coterie-wasm";
import { steadyPositions } from "./arranging";
import { membersOf } from "./memberships";
import type { Groups } from "./paint/picture";
import { boundsOf } from "./paint/scene";
import { answered, engine } from "./tasks";

export interface Selection {
  title: string;
  nodes: Uint32Array;
  /** If they are a community: its number, and among which. */
  /** It holds only for the two results that are being compared. */
  isOfComparison?: boolean;
  group?: { of: Shares; community?: number };
}

export const selection = signal<Selection | undefined>(undefined);
/** It shows in place of the selection while the pointer rests on a card, say. */
export const pointed = signal<Selection | undefined>(undefined);
export const selectedNode = signal<number | undefined>(undefined);
/** Whether only the selection and its neighbours are drawn. */
export const isFocused = signal(false);

export const focus = answered((signal) => {
  const [nodes, positions] = [isFocused.value && selection.value?.nodes, steadyPositions.value];
  if (!nodes || !positions) return undefined;
  return engine.ask("focus", [nodes, positions], signal).then((found) => {
    const drawn = new Uint32Array(nodes.length + found.neighbours.length);
    drawn.set(nodes);
    drawn.set(found.neighbours, nodes.length);
    return { ...found, bounds: boundsOf(found.positions, drawn) };
  });
});

export const highlight = computed(() =>
  isFocused.value ? selection.value : (pointed.value ?? selection.value),
);

/** Without `community`, the nodes in none. */
export function groupOf({ memberships, entries }: Groups, community?: number): Selection {
  const title = entries[community ?? -1]?.label ?? "The grey nodes";
  return { title, nodes: membersOf(memberships, community), group: { of: memberships, community } };
}

export function isSelected({ memberships }: Groups, community?: number): boolean {
  const { group } = selection.value ?? {};
  return group?.of === memberships && group.community === community;
}

export function select(next: Selection | undefined): void {
  batch(() => {
    selection.value = next;
    pointed.value = undefined;
    selectedNode.value = undefined;
    isFocused.value &&= next !== undefined;
  });
}

export function toggleGroup(groups: Groups, community?: number): void {
  select(isSelected(groups, community) ? undefined : groupOf(groups, community));
}

/** With another result, a community is gone. Other selections still hold. */
export function dropCommunity(): void {
  pointed.value = undefined;
  if (selection.value?.group || selection.value?.isOfComparison) select(undefined);
}

/** The node first, and then the rest. */
export function stepBack(): void {
  if (selectedNode.value === undefined) select(undefined);
  else selectedNode.value = undefined;
}

/** The handlers that make an element point at a selection. */
export function pointing(at: () => Selection): {
  onPointerEnter: (event: PointerEvent) => void;
  onPointerLeave: () => void;
} {
  return {
    onPointerEnter: ({ pointerType }) => {
      if (pointerType === "mouse") pointed.value = at();
    },
    onPointerLeave: () => {
      pointed.value = undefined;
    },
  };
}
