// Our layout beside graphology's ForceAtlas2, by how many of a node's neighbours end up nearest to it.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import Graph from "graphology";
import forceAtlas2 from "graphology-layout-forceatlas2";
import { loadWasm } from "../scripts/bundle.mjs";
import { dice } from "../scripts/examples/tables.mjs";
import { markdownTable, mean, seconds, sharedNetworks } from "./tools.mjs";

/** As many as ours takes. */
const STEPS = 700;

/**
 * The mean share of a node's k neighbours among the k nodes nearest to it.
 * @param {Graph} graph
 * @param {ArrayLike<number>} positions
 */
function neighboursKept(graph, positions) {
  const at = (/** @type {number} */ index) => positions[index] ?? 0;
  const shares = graph.mapNodes((key) => {
    const [x, y] = [at(2 * Number(key)), at(2 * Number(key) + 1)];
    const distance = (/** @type {string} */ other) =>
      Math.hypot(at(2 * Number(other)) - x, at(2 * Number(other) + 1) - y);
    const reach = Float64Array.from(graph.nodes(), distance).sort()[graph.degree(key)] ?? 0;
    return mean(graph.mapNeighbors(key, (other) => Number(distance(other) <= reach)));
  });
  return mean(shares.filter((share) => !Number.isNaN(share)));
}

/** @param {Graph} graph */
function peerPositions(graph) {
  const { share } = dice(1);
  graph.updateEachNodeAttributes(() => ({ x: 1000 * share(), y: 1000 * share() }));
  const settings = { ...forceAtlas2.inferSettings(graph), barnesHutOptimize: true, slowDown: 1 };
  forceAtlas2.assign(graph, { iterations: STEPS, settings });
  return graph.mapNodes((_, { x, y }) => [x, y]).flat();
}

export async function layoutQuality() {
  const wasm = await loadWasm();
  const rows = [["Network", "Neighbours kept", "By graphology", "Time", "graphology's time"]];
  for (const name of ["facebook", "cora", "wikipedia-people"]) {
    const [first, ego107] = sharedNetworks(name);
    const files = (ego107 ?? first)?.filter((path) => path.includes("edges"));
    if (!files) continue;
    const network = new wasm.OpenNetwork(
      files.map((path) => basename(path)),
      files.map((path) => readFileSync(path)),
      [],
    );
    const [graph, ends] = [new Graph({ type: "undirected" }), network.edges()];
    for (let node = 0; node < network.summary().nodes; node++) graph.addNode(node);
    for (let at = 0; at < ends.length; at += 2) graph.addEdge(ends[at], ends[at + 1]);
    const results = [
      () => network.settle(Number.POSITIVE_INFINITY),
      () => peerPositions(graph),
    ].map((lay) => {
      /** @type {ArrayLike<number>} */
      let positions = [];
      const time = seconds(() => {
        positions = lay();
      });
      return { kept: neighboursKept(graph, positions).toFixed(3), time: `${time.toFixed(2)} s` };
    });
    const title = ego107 ? `${name} 107` : name;
    rows.push([title, ...results.map(({ kept }) => kept), ...results.map(({ time }) => time)]);
  }
  console.log(markdownTable(rows));
}
