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
