// The selected nodes, which every view shares.

import { batch, computed, signal } from "@preact/signals";
import type { Memberships } from "coterie-wasm";
import { includesNode, membersOf } from "../graph/memberships";
import type { Groups } from "../paint/picture";

export interface Selection {
  title: string;
  nodes: Uint32Array;
  /** The selection is valid only for the two results that are being compared. */
  isFromComparison?: boolean;
  /** This is set if the nodes are a community or, without `community`, those in none. */
  group?: { memberships: Memberships; community?: number };
}

/** This stands in the place of a community for the nodes that are out of scope. */
export const OUT_OF_SCOPE = -1;

export const selection = signal<Selection | undefined>(undefined);
/** This is highlighted in place of the selection while the mouse is over a card, say. */
const hoveredSelection = signal<Selection | undefined>(undefined);
export const selectedNode = signal<number | undefined>(undefined);
/** In focus, only the selection and its neighbours are drawn. */
export const isFocused = signal(false);

export const highlight = computed(() =>
  isFocused.value ? selection.value : (hoveredSelection.value ?? selection.value),
);

/** Makes a selection of a community's members or, without `community`, of the nodes in none. */
export function groupSelection(groups: Groups, community?: number): Selection {
  const { memberships, entries, outOfScope } = groups;
  const group = { memberships, community };
  if (community === OUT_OF_SCOPE && outOfScope)
    return { title: "Out of scope", nodes: outOfScope, group };
  const nodes = membersOf(memberships, community).filter((node) => !includesNode(outOfScope, node));
  return { title: entries[community ?? -1]?.label ?? "The grey nodes", nodes, group };
}

export function isGroupSelected({ memberships }: Groups, community?: number): boolean {
  const { group } = selection.value ?? {};
  return group?.memberships === memberships && group.community === community;
}

export function select(next: Selection | undefined): void {
  batch(() => {
    selection.value = next;
    hoveredSelection.value = undefined;
    selectedNode.value = undefined;
    isFocused.value &&= next !== undefined;
  });
}

export function toggleGroup(groups: Groups, community?: number): void {
  select(isGroupSelected(groups, community) ? undefined : groupSelection(groups, community));
}

/** Clears a selection that depends on the shown result. Others, such as a search, stay valid. */
export function clearGroupSelection(): void {
  hoveredSelection.value = undefined;
  if (selection.value?.group || selection.value?.isFromComparison) select(undefined);
}

/** Deselects the node if one is selected, and otherwise the rest of the selection. */
export function deselectOneLevel(): void {
  if (selectedNode.value === undefined) select(undefined);
  else selectedNode.value = undefined;
}

/** Returns the handlers that highlight a selection while the mouse is over an element. */
export function hoverHandlers(getSelection: () => Selection): {
  onPointerEnter: (event: PointerEvent) => void;
  onPointerLeave: () => void;
} {
  return {
    onPointerEnter: ({ pointerType }) => {
      if (pointerType === "mouse") hoveredSelection.value = getSelection();
    },
    onPointerLeave: () => {
      hoveredSelection.value = undefined;
    },
  };
}
