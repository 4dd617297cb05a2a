// Louvain and Leiden on the command line beside GVE-Leiden's program, on two threads each.

import { execFileSync } from "node:child_process";
import { timedSteps } from "./contenders.mjs";
import { heavyTailed, pairsIn, planted, written } from "./networks.mjs";
import { formatSeconds, median, sharedNetworks, startTable } from "./tools.mjs";

const METHODS = ["louvain", "leiden"];
const LARGEST_REAL = ["blogcatalog", "amazon-photo"];

/** @param {string} edges */
function asMatrixMarket(edges) {
  const pairs = pairsIn(edges);
  const size = 1 + pairs.reduce((most, pair) => Math.max(most, ...pair), 0);
  return written("edges.mtx", [
    "%%MatrixMarket matrix coordinate pattern symmetric",
    `${size} ${size} ${pairs.length}`,
    ...pairs.map(([a, b]) => `${a + 1} ${b + 1}`),
  ]);
}

/**
 * Returns the program's own time, which leaves out the reading, and its modularity, by method.
 * @param {string} program
 * @param {string} matrix
 */
function runGve(program, matrix) {
  const output = execFileSync(program, [matrix, "1", "0"], { encoding: "utf8" });
  if (!output.includes("OMP_NUM_THREADS=2\n")) throw new Error("GVE must run on two threads.");
  const lines = output.matchAll(/^\{([\d.]+)ms.* ([\d.]+) modularity.* (\w+)StaticOmp/gm);
  return new Map(
    [...lines].map(([, ms, quality, id]) => [
      id,
      { seconds: Number(ms) / 1000, quality: Number(quality) },
    ]),
  );
}

/** @param {import("./main.mjs").Options} options */
export function compareWithGve({ gve, sizes, repeatsAt }) {
  if (!gve) console.log("GVE's columns are empty: give its program with --gve PATH.\n");
  const nodes = sizes.at(-1) ?? 0;
  const real = LARGEST_REAL.flatMap((name) =>
    sharedNetworks(name).map((files) => [name, ...files]),
  );
  const networks = [
    ["planted", ...planted(nodes)],
    ["heavy-tailed", ...heavyTailed(nodes)],
    ...real,
  ];
  const print = startTable([
    "Network",
    "Method",
    "Detection",
    "Scores and explanations",
    "GVE",
    "Speed-up",
    "Of the detection alone",
    "Modularity",
    "GVE's",
  ]);
  for (const [name = "", ...files] of networks) {
    const edges = files.find((path) => path.endsWith("edges.csv")) ?? "";
    const matrix = gve && asMatrixMarket(edges);
    // The programs take turns, so that a slow minute of the machine affects both alike.
    const rounds = Array.from({ length: repeatsAt(0) }, () => ({
      ours: new Map(METHODS.map((id) => [id, timedSteps([edges], id)])),
      theirs: gve && matrix ? runGve(gve, matrix) : undefined,
    }));
    for (const id of METHODS) {
      const ours = (/** @type {keyof ReturnType<typeof timedSteps>} */ key) =>
        median(rounds.map((round) => round.ours.get(id)?.[key] ?? Number.NaN));
      const theirs = (/** @type {"seconds" | "quality"} */ key) =>
        median(rounds.map((round) => round.theirs?.get(id)?.[key] ?? Number.NaN));
      const [detection, explanation, peer] = [
        ours("detection"),
        ours("explanation"),
        theirs("seconds"),
      ];
      const speedUps = [detection + explanation, detection].map(
        (time) => `${(peer / time).toFixed(2)}×`,
      );
      print([
        name,
        `\`${id}\``,
        ...[detection, explanation].map(formatSeconds),
        ...(gve ? [formatSeconds(peer), ...speedUps] : ["", "", ""]),
        ours("quality").toFixed(4),
        gve ? theirs("quality").toFixed(4) : "",
      ]);
    }
  }
}
