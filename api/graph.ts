// Encodes a graph from memory as the JSON that the engine reads without guessing. docs/graph-files.md
// describes that form.

import type { ColumnType, GraphData, GraphOptions, GraphologyGraph } from "./coterie";

type Fields = Record<string, unknown>;
/** The index of a node or an edge, and its value. */
type Cell = [number, unknown];

const TYPES: ColumnType[] = ["number", "category", "tags", "text", "name", "mode", "ignore"];
const LABELS = ["label", "name"];
/** Sigma.js and graphology's layouts put these on the nodes. They say nothing of the data. */
const DRAWING_ATTRIBUTES = ["x", "y", "size", "color"];

const isObject = (value: unknown): value is Fields => typeof value === "object" && value !== null;
const isList = (value: unknown): value is Iterable<unknown> =>
  isObject(value) && Symbol.iterator in value;
const isScalar = (value: unknown): boolean =>
  ["string", "number", "boolean"].includes(typeof value);
const isMissing = (value: unknown): boolean =>
  value === undefined || value === null || value === "" || Number.isNaN(value);
const isGraphology = (graph: unknown): graph is GraphologyGraph =>
  isObject(graph) && typeof graph.forEachNode === "function";

function defaultType(name: string, cells: Cell[]): ColumnType {
  const types = new Set(cells.map(([, value]) => (isList(value) ? "list" : typeof value)));
  if (types.has("list")) return "tags";
  if (LABELS.includes(name.toLowerCase())) return "name";
  if (!types.has("number")) return "category";
  if (types.size === 1) return "number";
  throw new TypeError(
    `The column "${name}" mixes numbers with other values. Give its type in \`types\`.`,
  );
}

function encodeCells(name: string, type: ColumnType, cells: Cell[]): [number, string][] {
  if (!TYPES.includes(type))
    throw new TypeError(`The type of "${name}" must be one of ${TYPES.join(", ")}.`);
  const values = cells.flatMap(([node, value]): Cell[] =>
    type === "tags" && isList(value)
      ? [...value].filter((tag) => !isMissing(tag)).map((tag) => [node, tag])
      : [[node, value]],
  );
  const scalars = values.filter(([, value]) => isScalar(value));
  if (scalars.length < values.length && type !== "ignore") {
    throw new TypeError(
      `The column "${name}" has a value that is no ${type}. Convert it, or give the column the type "ignore".`,
    );
  }
  return scalars.map(([node, value]) => [node, `${value}`]);
}

function addCells(columns: Map<string, Cell[]>, index: number, attributes: object): void {
  for (const [name, value] of Object.entries(attributes)) {
    const cells = columns.get(name) ?? [];
    if (!isMissing(value)) cells.push([index, value]);
    columns.set(name, cells);
  }
}

/** The columns of edges serve only to choose links and to be exported, so other objects are left out. */
function encodeEdgeColumn([name, cells]: [string, Cell[]]): object {
  const allAre = (test: (value: unknown) => boolean): boolean =>
    cells.every(([, value]) => test(value));
  if (allAre((value) => value instanceof Date)) {
    return {
      name,
      kind: "date",
      values: cells.map(([edge, date]) => [edge, (date as Date).toJSON() ?? ""]),
    };
  }
  return {
    name,
    kind: allAre(Number.isFinite) ? "number" : "category",
    values: encodeCells(name, "ignore", cells),
  };
}

/** Collects nodes, edges and cells, and numbers the nodes in the order that they are named. */
class Collector {
  readonly indices = new Map<string, number>();
  readonly edges: [number, number][] = [];
  readonly weights: (number | null)[] = [];
  readonly columns = new Map<string, Cell[]>();
  readonly edgeColumns = new Map<string, Cell[]>();

  addNode(id: unknown, attributes: object = {}): number {
    if (typeof id !== "string" && !Number.isFinite(id)) {
      throw new TypeError(
        `An id must be a string or a number, not ${isObject(id) ? "an object" : id}.`,
      );
    }
    const node = this.indices.get(`${id}`) ?? this.indices.size;
    this.indices.set(`${id}`, node);
    addCells(this.columns, node, attributes);
    return node;
  }

  addEdge(source: unknown, target: unknown, weight: unknown, attributes: object = {}): void {
    addCells(this.edgeColumns, this.edges.length, attributes);
    this.edges.push([this.addNode(source), this.addNode(target)]);
    if (weight !== undefined && weight !== null && !Number.isFinite(weight)) {
      throw new TypeError(
        `The weight between "${source}" and "${target}" must be a finite number.`,
      );
    }
    this.weights.push((weight as number | undefined) ?? null);
  }
}

function collect(graph: GraphData | GraphologyGraph, weightName: string | null): Collector {
  const collector = new Collector();
  const addRecord = (source: unknown, target: unknown, attributes: Fields): void => {
    const { [weightName ?? "weight"]: weight, ...others } = attributes;
    collector.addEdge(source, target, weightName === null ? null : weight, others);
  };
  if (isGraphology(graph)) {
    graph.forEachNode((id, attributes) => collector.addNode(id, attributes));
    graph.forEachEdge((_, edge, source, target) => addRecord(source, target, edge as Fields));
    return collector;
  }
  if (!isObject(graph) || !isList(graph.edges) || !isList(graph.nodes ?? [])) {
    throw new TypeError(
      'Give a graphology graph, or { nodes, edges }, such as { edges: [["a", "b"]] }.',
    );
  }
  for (const node of graph.nodes ?? []) {
    const { id, ...attributes } = isObject(node) ? node : { id: node };
    collector.addNode(id, attributes);
  }
  for (const edge of graph.edges as Iterable<unknown>) {
    if (Array.isArray(edge))
      collector.addEdge(edge[0], edge[1], weightName === null ? null : edge[2]);
    else if (isObject(edge)) {
      const { source, target, ...attributes } = edge;
      addRecord(source, target, attributes);
    } else throw new TypeError("An edge must be [source, target], or an object with those two.");
  }
  return collector;
}

export function encodeGraph(
  graph: GraphData | GraphologyGraph,
  { types = {}, weight = "weight", directed }: GraphOptions,
): string {
  const { indices, edges, weights, columns, edgeColumns } = collect(graph, weight);
  const declared = new Map(Object.entries(types));
  const unknown = [...declared.keys()].find((name) => !columns.has(name));
  if (unknown !== undefined)
    throw new TypeError(`\`types\` names "${unknown}", which no node has.`);
  if (weight !== "weight" && weight !== null && weights.every((value) => value === null)) {
    throw new TypeError(`\`weight\` names "${weight}", which no edge has.`);
  }
  const isDrawn = isGraphology(graph) && columns.has("x") && columns.has("y");
  const encoded = [...columns].map(([name, cells]) => {
    const kind =
      declared.get(name) ??
      (isDrawn && DRAWING_ATTRIBUTES.includes(name) ? "ignore" : defaultType(name, cells));
    return { name, kind, values: encodeCells(name, kind, cells) };
  });
  return JSON.stringify({
    coterie_graph: 1,
    nodes: [...indices.keys()],
    edges,
    weights,
    columns: encoded,
    directed: directed ?? (isGraphology(graph) && graph.directedSize > 0),
    edge_columns: [...edgeColumns].map(encodeEdgeColumn),
  });
}
