import { expect, test } from "vitest";
import { commandLine } from "./command-line";

const dataset = (names, choices = []) => ({
  source: { files: names.map((name) => ({ name })) },
  summary: { choices },
});
const LEIDEN = { method: "leiden", params: {}, seed: 1 };

test("the command holds the files, the choices and every parameter", () => {
  const choices = [
    { what: "type", of: "club", value: "truth" },
    { what: "network", of: "", value: "-1" },
  ];
  const run = {
    method: "cesna",
    params: { communities: "auto" },
    seed: 7,
    stability: { reruns: 10 },
  };
  expect(commandLine(dataset(["edges.csv"], choices), run)).toBe(
    "coterie detect edges.csv --type club=truth --network=-1 --method cesna --set communities=auto --seed 7 --stability 10",
  );
});

test("the command holds the scope", () => {
  const scope = {
    without: ["a, b", "-c"],
    nodes: "id != O'Neil",
    min_degree: 2,
    largest_component: true,
  };
  expect(commandLine(dataset(["e.csv"]), { ...LEIDEN, scope })).toBe(
    "coterie detect e.csv --without 'a, b' --without=-c --nodes 'id != O'\\''Neil' --min-degree 2 --largest-component --method leiden --seed 1",
  );
});

test("a choice that was overruled is left out", () => {
  const choices = ["1", "current"].map((value) => ({ what: "reading", of: "", value }));
  expect(commandLine(dataset(["old.coterie"], choices), LEIDEN)).toBe(
    "coterie detect old.coterie --reading current --method leiden --seed 1",
  );
});

test.each([
  [["my links.csv"], "'my links.csv'"],
  [["$HOME's.csv"], "'$HOME'\\''s.csv'"],
  [["-o.csv"], "./-o.csv"],
  [["ego/0.edges", "ego/0.feat"], "ego"],
])("the files %j are given as %s", (names, words) => {
  expect(commandLine(dataset(names), LEIDEN)).toBe(
    `coterie detect ${words} --method leiden --seed 1`,
  );
});
