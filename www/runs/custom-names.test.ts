import { beforeEach, expect, test, vi } from "vitest";
import { data } from "../data/open-data";
import {
  collectCustomNames,
  customNames,
  renameCommunity,
  renaming,
  withCustomNames,
} from "./custom-names";
import { runs, shownRun } from "./records";

vi.mock("../engine/registry", () => ({ registry: {} }));
vi.mock("../tasks/engine", () => ({
  engine: { rename: async (_, names) => ({ saved: names, seconds: 0, threads: 0 }) },
}));

/** Opens nodes that are named by one letter each. */
function openNodes(text) {
  data.value = { graph: { names: { text, ends: [1, 2, 3] } } };
}

/** Makes a run from the community of each of three nodes. */
function runOf(...assigned) {
  const communities = [0, 1].map((id) => ({
    size: assigned.filter((other) => other === id).length,
  }));
  const memberships = { starts: [0, 1, 2, 3], communities: assigned };
  return {
    number: 1,
    seconds: 2,
    threads: 4,
    objective: [],
    groupings: [{ memberships, communities }],
  };
}

beforeEach(() => {
  customNames.clear();
  openNodes("abc");
  shownRun.value = runOf(0, 0, 1);
  runs.value = [shownRun.value];
});

test("a stored name is keyed by the size and the members' FNV-1a hashes", () => {
  const stored = runOf(0, 0, 1);
  Object.assign(stored.groupings[0].communities[0], { is_named: true, label: "Pair" });
  collectCustomNames(stored);
  expect([...customNames]).toEqual([[`2 ${0xe40c292c + 0xe70c2de5}`, "Pair"]]);
});

test("a new name shows at once, and reaches the stored form later", async () => {
  renameCommunity(0, "Pair");
  expect(shownRun.value.groupings[0].communities[0].label).toBe("Pair");
  await renaming.done;
  expect(runs.value[0].saved).toEqual([[0, 0, "Pair"]]);
});

test("a name follows its members to another number and node order", async () => {
  renameCommunity(0, "Pair");
  openNodes("cba");
  expect(await withCustomNames(runOf(0, 1, 1))).toEqual({
    saved: [[0, 1, "Pair"]],
    seconds: 2,
    threads: 4,
  });
});

test("other members of the same count do not get the name", async () => {
  renameCommunity(0, "Pair");
  const other = runOf(0, 1, 0);
  expect(await withCustomNames(other)).toBe(other);
});
