// The generated networks of the benchmarks. Their ids are shuffled, as real ids are.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generate, newFolder } from "./tools.mjs";

/** Every network has five links for each node, and 30% of the links are astray. */
const LINKS = ["degree=10", "link_noise=0.3"];

/** @type {Map<string, string[]>} */
const generated = new Map();

/**
 * @param {string} model
 * @param {string[]} settings
 */
function generateOnce(model, ...settings) {
  const key = [model, ...settings].join(" ");
  const files = generated.get(key) ?? generate(model, ...settings);
  generated.set(key, files);
  return files;
}

/**
 * Returns the paths of the edges, the nodes and the truth of a network with groups of 500.
 * @param {number} nodes
 */
export function planted(nodes, tags = 200) {
  const sizes = [`nodes=${nodes}`, `communities=${nodes / 500}`, `tags=${tags}`];
  return generateOnce("planted", ...sizes, ...LINKS, "overlap=0");
}

/**
 * Like `planted`, but degrees and sizes follow power laws, and the attributes are four numbers.
 * @param {number} nodes
 */
export function heavyTailed(nodes) {
  const spread = ["degree_ratio=5000", "smallest=20", `largest=${nodes / 50}`];
  return generateOnce("lfr", `nodes=${nodes}`, ...LINKS, ...spread);
}

/** @param {string} path */
const rowsOf = (path) => readFileSync(path, "utf8").trimEnd().split("\n").slice(1);

/**
 * Reads a table of edges whose ids are numbers.
 * @param {string} path
 */
export const pairsIn = (path) =>
  rowsOf(path).map((row) => /** @type {[number, number]} */ (row.split(",", 2).map(Number)));

/**
 * @param {string} name
 * @param {string[]} lines
 */
export function written(name, lines) {
  const path = join(newFolder(), name);
  writeFileSync(path, `${lines.join("\n")}\n`);
  return path;
}

/**
 * Copies a network, and links two of its nodes to all the others.
 * @param {string[]} files
 */
export function withHubs([edges = "", table = ""]) {
  // A repeated pair would make the network weighted.
  const others = pairsIn(edges).filter((pair) => Math.min(...pair) > 1);
  const spokes = rowsOf(table).flatMap((_, node) =>
    [0, 1].filter((hub) => hub < node).map((hub) => [hub, node]),
  );
  return [written("edges.csv", ["source,target", ...[...others, ...spokes].map(String)]), table];
}

/** @type {Record<string, (nodes: number) => string>} Each returns the path of a table of edges. */
export const KINDS = {
  // The links between groups are negative.
  signed(nodes) {
    const [edges = "", , truth = ""] = planted(nodes);
    const groups = new Map(pairsIn(truth));
    const rows = pairsIn(edges).map(
      ([a, b]) => `${a},${b},${groups.get(a) === groups.get(b) ? 1 : -1}`,
    );
    return written("edges.csv", ["source,target,weight", ...rows]);
  },
  // Each node is there as a person and as an event.
  "two-mode"(nodes) {
    const pairs = pairsIn(planted(nodes / 2)[0] ?? "");
    const rows = pairs.map(([a, b]) => `p${a},e${b}\np${b},e${a}`);
    return written("edges.csv", ["person,event", ...rows]);
  },
  // Each link is in three of four waves.
  timed(nodes) {
    const rows = pairsIn(planted(nodes)[0] ?? "").flatMap((pair, index) =>
      [1, 2, 3].map((step) => `${pair},${1 + ((index + step) % 4)}`),
    );
    return written("edges.csv", ["source,target,wave", ...rows]);
  },
};
