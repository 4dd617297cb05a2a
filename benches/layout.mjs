// Compares Coterie's layout with graphology's ForceAtlas2, by how many of a node's neighbours end
// up nearest to it, and times how soon the page's layout settles.

import { readFileSync } from "node:fs";
import { basename } from "node:path";
import Graph from "graphology";
import forceAtlas2 from "graphology-layout-forceatlas2";
import { loadWasm } from "../scripts/bundle.mjs";
import { seededRandom } from "../scripts/examples/tables.mjs";
import { planted } from "./networks.mjs";
import { dropAndTime, withPage } from "./page.mjs";
import {
  formatSeconds,
  markdownTable,
  mean,
  median,
  seconds,
  sharedNetworks,
  startTable,
} from "./tools.mjs";

/** ForceAtlas2 gets as many steps as Coterie's layout takes. */
const STEPS = 700;

/**
 * Returns the mean share of a node's k neighbours that are among the k nodes nearest to it.
 * @param {Graph} graph
 * @param {ArrayLike<number>} positions
 */
function neighbourhoodPreservation(graph, positions) {
  const coordinate = (/** @type {number} */ index) => positions[index] ?? 0;
  const shares = graph.mapNodes((key) => {
    const [x, y] = [coordinate(2 * Number(key)), coordinate(2 * Number(key) + 1)];
    const distance = (/** @type {string} */ other) =>
      Math.hypot(coordinate(2 * Number(other)) - x, coordinate(2 * Number(other) + 1) - y);
    const radius = Float64Array.from(graph.nodes(), distance).sort()[graph.degree(key)] ?? 0;
    return mean(graph.mapNeighbors(key, (other) => Number(distance(other) <= radius)));
  });
  return mean(shares.filter((share) => !Number.isNaN(share)));
}

/** @param {Graph} graph */
function peerPositions(graph) {
  const { uniform } = seededRandom(1);
  graph.updateEachNodeAttributes(() => ({ x: 1000 * uniform(), y: 1000 * uniform() }));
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
    const graph = new Graph({ type: "undirected" });
    const ends = network.links().edges;
    for (let node = 0; node < network.summary().nodes; node++) graph.addNode(node);
    for (let index = 0; index < ends.length; index += 2)
      graph.addEdge(ends[index], ends[index + 1]);
    const results = [
      () => network.settle(Number.POSITIVE_INFINITY),
      () => peerPositions(graph),
    ].map((layOut) => {
      /** @type {ArrayLike<number>} */
      let positions = [];
      const time = seconds(() => {
        positions = layOut();
      });
      return {
        kept: neighbourhoodPreservation(graph, positions).toFixed(3),
        time: `${time.toFixed(2)} s`,
      };
    });
    const title = ego107 ? `${name} 107` : name;
    rows.push([title, ...results.map(({ kept }) => kept), ...results.map(({ time }) => time)]);
  }
  console.log(markdownTable(rows));
}

/**
 * Times the page's layout after a result. The engine answers nothing else during one of its slices.
 * @param {import("./main.mjs").Options} options
 */
export async function settling({ sizes }) {
  const print = startTable(["Nodes", "First picture", "Settled", "Median slice", "Longest"]);
  for (const nodes of sizes.slice(1)) {
    const [painted = 0, ...ends] = await withPage("#method=leiden", async (page) => {
      await page.evaluate(`new MutationObserver(() => { self.painted ??= performance.now(); })
        .observe(document.body, { subtree: true, attributeFilter: ["data-renderer"] })`);
      await page.evaluate(`self.slices = []; engine.addEventListener("message", ({ data }) => {
        if (data.value?.saved && data.value.json) slices = [performance.now()];
        else if (data.value?.positions) slices.push(performance.now());
      })`);
      await dropAndTime(page, planted(nodes).slice(0, 1));
      await page.waitForSelector("canvas[aria-busy=false]");
      return /** @type {number[]} */ (await page.evaluate("[painted, ...slices]"));
    });
    const [start = 0, ...later] = ends.map((time) => time / 1000);
    const slices = later.slice(1).map((end, index) => end - (later[index] ?? 0));
    const times = [painted / 1000, later.at(-1)].map((time = 0) => time - start);
    print([
      nodes.toLocaleString("en"),
      ...[...times, median(slices), Math.max(...slices)].map(formatSeconds),
    ]);
  }
}
