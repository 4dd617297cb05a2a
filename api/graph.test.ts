import Graph from "graphology";
import { expect, test } from "vitest";
import { encodeGraph } from "./graph";

const encode = (graph, options = {}) => JSON.parse(encodeGraph(graph, options));
const kinds = ({ columns }) => Object.fromEntries(columns.map(({ name, kind }) => [name, kind]));

test("columns take their types from their values, unless a type is given", () => {
  const nodes = [
    { id: 7, label: "Ada", age: 34, zip: "0150", likes: ["go", null, "tea"], bio: "Plays go" },
    { id: "007", age: Number.NaN, zip: "NA", likes: "golf", retired: false },
  ];
  const graph = encode(
    { nodes, edges: [[7, "007"], { source: "7", target: "x", weight: 2.5 }] },
    { types: { bio: "text" } },
  );
  expect(graph).toMatchObject({
    nodes: ["7", "007", "x"],
    edges: [
      [0, 1],
      [0, 2],
    ],
    weights: [null, 2.5],
  });
  expect(kinds(graph)).toEqual({
    label: "name",
    age: "number",
    zip: "category",
    likes: "tags",
    bio: "text",
    retired: "category",
  });
  expect(graph.columns[1].values).toEqual([[0, "34"]]);
  expect(graph.columns[3].values.join(" ")).toBe("0,go 0,tea 1,golf");
});

test("a graphology graph gives its weights, and its drawing is ignored", () => {
  const graph = new Graph();
  graph.addNode("a", { x: 0.1, y: 0.2, size: 3, id: "own" });
  graph.mergeEdge("a", "b", { weight: 2, count: 9 });
  expect(kinds(encode(graph))).toEqual({
    x: "ignore",
    y: "ignore",
    size: "ignore",
    id: "category",
  });
  expect(kinds(encode(graph, { types: { size: "number" } })).size).toBe("number");
  const weights = [undefined, "count", null].map((weight) => encode(graph, { weight }).weights[0]);
  expect(weights).toEqual([2, 9, null]);
});

test("edges keep their direction and their other properties", () => {
  const edges = [
    { source: "a", target: "b", weight: 2, kind: "advice", since: new Date("2024-07-02"), wave: 1 },
    { source: "b", target: "c", wave: 2, style: {} },
  ];
  expect(encode({ edges }).edge_columns).toEqual([
    { name: "kind", kind: "category", values: [[0, "advice"]] },
    { name: "since", kind: "date", values: [[0, "2024-07-02T00:00:00.000Z"]] },
    {
      name: "wave",
      kind: "number",
      values: [
        [0, "1"],
        [1, "2"],
      ],
    },
    { name: "style", kind: "category", values: [] },
  ]);
  const graphs = ["directed", "undirected"].map((type) => new Graph({ type }));
  for (const graph of graphs) graph.mergeEdge("a", "b");
  expect([...graphs, { edges }].map((graph) => encode(graph).directed)).toEqual([
    true,
    false,
    false,
  ]);
  expect(encode({ edges }, { directed: true }).directed).toBe(true);
});

test.each([
  [{ nodes: ["a"], links: [] }, {}, "{ nodes, edges }"],
  [{ edges: ["ab"] }, {}, "An edge must be"],
  [{ edges: [["a"]] }, {}, "not undefined"],
  [{ edges: [{ source: { id: "a" }, target: "b" }] }, {}, "not an object"],
  [{ edges: [["a", "b", Number.NaN]] }, {}, 'between "a" and "b"'],
  [{ edges: [{ source: "a", target: "b" }] }, { weight: "value" }, "no edge has"],
  [
    {
      nodes: [
        { id: 1, n: 1 },
        { id: 2, n: "two" },
      ],
      edges: [],
    },
    {},
    "mixes numbers",
  ],
  [{ nodes: [{ id: 1, born: new Date() }], edges: [] }, {}, '"born" has a value that is no'],
  [{ nodes: [{ id: 1, n: 1 }], edges: [] }, { types: { m: "number" } }, "no node has"],
  [{ nodes: [{ id: 1, n: 1 }], edges: [] }, { types: { n: "float" } }, "must be one of"],
])("bad input is refused: %j %j", (graph, options, message) => {
  expect(() => encode(graph, options)).toThrow(message);
});
