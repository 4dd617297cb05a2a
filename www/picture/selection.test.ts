import { beforeEach, expect, test } from "vitest";
import {
  clearGroupSelection,
  deselectOneLevel,
  groupSelection,
  highlight,
  hoverHandlers,
  isFocused,
  isGroupSelected,
  OUT_OF_SCOPE,
  select,
  selectedNode,
  selection,
  toggleGroup,
} from "./selection";

// Node 1 is in both communities, and node 3 is in none.
const memberships = { starts: [0, 1, 3, 4, 4], communities: [0, 1, 0, 1] };
const groups = { memberships, entries: [{ label: "Oslo" }, { label: "Lima" }] };
const search = { title: "Search", nodes: [2] };

beforeEach(() => select(undefined));

test.each([
  [0, "Oslo", [0, 1]],
  [1, "Lima", [1, 2]],
  [undefined, "The grey nodes", [3]],
])("community %s is selected as %s", (community, title, nodes) => {
  expect(groupSelection(groups, community)).toMatchObject({
    title,
    nodes: Uint32Array.from(nodes),
  });
});

test("the nodes in no community and those out of scope are selected apart", () => {
  const scoped = {
    memberships: { starts: [0, 0, 1, 1, 1, 1], communities: [0] },
    entries: [],
    outOfScope: Uint32Array.of(0, 2, 4),
  };
  expect([...groupSelection(scoped).nodes]).toEqual([3]);
  expect([...groupSelection(scoped, OUT_OF_SCOPE).nodes]).toEqual([0, 2, 4]);
});

test("toggling selects a community, moves to another, and deselects it", () => {
  toggleGroup(groups, 0);
  toggleGroup(groups, 1);
  expect([0, 1, undefined].map((community) => isGroupSelected(groups, community))).toEqual([
    false,
    true,
    false,
  ]);
  expect(isGroupSelected({ memberships: { ...memberships } }, 1)).toBe(false);
  toggleGroup(groups, 1);
  expect(selection.value).toBeUndefined();
});

test.each([
  ["clears a community", groupSelection(groups, 0), undefined],
  ["clears a band of a comparison", { ...search, isFromComparison: true }, undefined],
  ["keeps a search", search, search],
])("another result %s", (_, before, after) => {
  select(before);
  clearGroupSelection();
  expect(selection.value).toBe(after);
});

test("the node is deselected first, and then the selection with its focus", () => {
  select(search);
  isFocused.value = true;
  selectedNode.value = 0;
  deselectOneLevel();
  expect([selectedNode.value, selection.value, isFocused.value]).toEqual([undefined, search, true]);
  deselectOneLevel();
  expect([selection.value, isFocused.value]).toEqual([undefined, false]);
});

test("only a mouse previews a selection, and not in focus", () => {
  const { onPointerEnter } = hoverHandlers(() => groupSelection(groups, 0));
  select(search);
  onPointerEnter({ pointerType: "touch" });
  expect(highlight.value).toBe(search);
  onPointerEnter({ pointerType: "mouse" });
  expect(highlight.value.title).toBe("Oslo");
  isFocused.value = true;
  expect(highlight.value).toBe(search);
});
