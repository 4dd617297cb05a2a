// Coterie's command line and the peers, each timed in a process of its own.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { ensurePython } from "../scripts/setup.mjs";
import { root } from "../scripts/shell.mjs";
import { coterie, median, newFolder, program, setFlags, sum } from "./tools.mjs";

/** @typedef {{ seconds: number, quality?: number, megabytes?: number }} Measure */

/** @param {{ seconds: number[], qualities: number[], megabytes: number }} samples */
const summarised = ({ seconds, qualities, megabytes }) => ({
  seconds: median(seconds),
  quality: qualities.length > 0 ? median(qualities) : undefined,
  megabytes,
});

/** @param {string[]} args */
function runPeers(...args) {
  const python = ensurePython("benches/requirements.txt", "peers")("python");
  return execFileSync(python, [join(root, "benches/peers.py"), ...args], { encoding: "utf8" });
}

/**
 * Scores igraph's communities, which it finds from the links alone, as Coterie's own are scored.
 * @param {string} method "leiden" or "infomap".
 * @param {string[]} files The edges, the nodes and the truth.
 * @param {number} seed
 * @returns {Record<string, number>}
 */
export function igraphScores(method, [edges = "", nodes = "", truth = ""], seed) {
  const found = join(newFolder(), "found.csv");
  writeFileSync(found, runPeers("communities", method, `${seed}`, edges, nodes));
  return JSON.parse(coterie("score", found, truth, "--json")).scores;
}

/**
 * @param {"igraph" | "networkit"} name
 * @param {string} edges
 * @param {number} repeats
 * @returns {Measure}
 */
export function pythonPeer(name, edges, repeats) {
  return summarised(JSON.parse(runPeers(name, edges, `${repeats}`)));
}

/**
 * @param {"louvain" | "layout"} job
 * @param {string} edges
 * @param {number} repeats
 * @returns {Measure & { loaded: Measure }}
 */
export function graphology(job, edges, repeats) {
  const args = [
    "--max-old-space-size=16000",
    join(root, "benches/graphology.mjs"),
    job,
    edges,
    `${repeats}`,
  ];
  const samples = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
  return { ...summarised(samples), loaded: summarised(samples.loaded) };
}

/**
 * Returns the seconds that `coterie detect --timings` gives, by phase. The quality is modularity.
 * @param {string[]} files
 * @param {string} method
 * @param {Record<string, string>} params
 */
export function timedSteps(files, method, params = {}, threads = 2) {
  const settings = setFlags(...Object.entries(params).map((entry) => entry.join("=")));
  const flags = [`--method=${method}`, `--threads=${threads}`, "--timings", "--json", ...settings];
  const { stdout, stderr, status } = spawnSync(program, ["detect", ...files, ...flags], {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(stderr);
  const steps = [...stderr.matchAll(/([\d.]+) s +(.*)/g)];
  const secondsOf = (/** @type {string} */ start) =>
    sum(steps.filter((step) => step[2]?.startsWith(start)).map((step) => Number(step[1])));
  const [reading, explanation] = [secondsOf("Reading"), secondsOf("Describing")];
  const quality = Number(stdout.match(/"modularity":([^,}]+)/)?.[1]);
  return { reading, detection: secondsOf("") - reading - explanation, explanation, quality };
}

/**
 * Times a run with its explanations and its JSON, but without the reading: a batch keeps its last
 * network, so a first job that is refused reads it. The quality is modularity.
 * @param {{ files: string[], method: string, params?: Record<string, unknown>, flags?: string[] }} job
 * @param {number} repeats
 * @returns {Promise<Measure>}
 */
export async function native(job, repeats, threads = 2) {
  const batch = spawn(program, ["batch", `--threads=${threads}`], {
    stdio: ["pipe", "pipe", "ignore"],
  });
  const lines = createInterface(batch.stdout)[Symbol.asyncIterator]();
  const submit = async (/** @type {object} */ request) => {
    const started = performance.now();
    batch.stdin.write(`${JSON.stringify(request)}\n`);
    const { value } = await lines.next();
    return { seconds: (performance.now() - started) / 1000, answer: JSON.parse(value) };
  };
  await submit({ ...job, method: "none" });
  const runs = [];
  while (runs.length < repeats) runs.push(await submit(job));
  const status = `/proc/${batch.pid}/status`;
  const peak = existsSync(status)
    ? readFileSync(status, "utf8").match(/VmHWM:\s*(\d+)/)?.[1]
    : undefined;
  batch.stdin.end();
  const { result, error } = runs[0]?.answer ?? {};
  if (error) throw new Error(error);
  const megabytes = peak === undefined ? undefined : Math.round(Number(peak) / 1024);
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    quality: result.scores.modularity,
    megabytes,
  };
}
