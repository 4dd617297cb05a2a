// node graphology.mjs louvain|layout EDGES.csv REPEATS
// Times graphology in a process of its own, and prints JSON as peers.py does.

import { readFileSync } from "node:fs";
import Graph from "graphology";
import louvain from "graphology-communities-louvain";
import forceAtlas2 from "graphology-layout-forceatlas2";
import { seededRandom } from "../scripts/examples/tables.mjs";
import { seconds } from "./tools.mjs";

const LAYOUT_STEPS = 3;
const [job = "", path = "", repeats = "1"] = process.argv.slice(2);

function load() {
  const loaded = new Graph({ type: "undirected" });
  for (const line of readFileSync(path, "utf8").trimEnd().split("\n").slice(1)) {
    const [source, target] = line.split(",");
    loaded.mergeEdge(source, target);
  }
  return loaded;
}

let graph = new Graph();
const loadSeconds = seconds(() => {
  graph = load();
});
const qualities = /** @type {number[]} */ ([]);

/** @type {Record<string, () => number>} */
const jobs = {
  louvain: () => seconds(() => qualities.push(louvain.detailed(graph).modularity)),
  layout: () => {
    const { uniform } = seededRandom(1);
    graph.updateEachNodeAttributes(() => ({ x: 10_000 * uniform(), y: 10_000 * uniform() }));
    const settings = { ...forceAtlas2.inferSettings(graph), barnesHutOptimize: true };
    const timeSteps = (/** @type {number} */ iterations) =>
      seconds(() => forceAtlas2(graph, { iterations, settings }));
    // The time of a single step is subtracted, since it also includes the setup.
    return (timeSteps(LAYOUT_STEPS + 1) - timeSteps(1)) / LAYOUT_STEPS;
  },
};

const megabytes = () => Math.round(process.resourceUsage().maxRSS / 1024);
const loaded = { seconds: [loadSeconds], qualities: [], megabytes: megabytes() };
const times = Array.from({ length: Number(repeats) }, () => jobs[job]?.());
console.log(JSON.stringify({ seconds: times, qualities, megabytes: megabytes(), loaded }));
