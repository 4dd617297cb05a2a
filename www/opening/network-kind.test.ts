import { expect, test } from "vitest";
import { describeKind, LEGACY_READING, linkChoices } from "./network-kind";

const linkFile = (column) => ({ has_links: true, parts: [{ part: "weight", column }] });
const PLAIN = {
  edges: 5,
  modes: [],
  edge_attributes: [],
  choices: [],
  negative_weights: 0,
  files: [linkFile("none")],
};

test("a plain network needs no description, and any other says what it has", () => {
  expect(describeKind(PLAIN)).toEqual([]);
  const modes = [
    { name: "author", nodes: 1200 },
    { name: "paper", nodes: 3 },
  ];
  const edge_attributes = [..."abcdefgh"].map((name) => ({ name }));
  expect(describeKind({ ...PLAIN, directed: true, signed: true, modes, edge_attributes })).toEqual([
    ["Two modes", "author\u00a0(1,200), paper\u00a0(3)"],
    ["Links", "directed, signed"],
    ["Link columns", "a, b, c, d, e, f and 2 more"],
  ]);
});

const ALWAYS = { direction: "no", modes: "one" };
const choice = (what, value) => ({ what, of: "", value });

test.each([
  ["no links", { edges: 0 }, {}],
  ["weights that count rows", { weighted: true }, ALWAYS],
  [
    "weights",
    { weighted: true, files: [linkFile("n")] },
    { ...ALWAYS, "weights-are": "strengths" },
  ],
  ["columns", { edge_attributes: [{ name: "kind" }] }, { ...ALWAYS, sign: "" }],
  ["signs", { negative_weights: 2, signed: true }, { ...ALWAYS, negative: "repel" }],
  ["the old reading", { negative_weights: 2, choices: [LEGACY_READING] }, { negative: "keep" }],
  ["a choice made", { edges: 0, choices: [choice("negative", "drop")] }, { negative: "drop" }],
])("the choices that apply with %s", (_, traits, expected) => {
  const offered = linkChoices({ ...PLAIN, ...traits }).map(({ what, value }) => [what, value]);
  expect(Object.fromEntries(offered)).toEqual(expected);
});
