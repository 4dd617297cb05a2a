// CESNA on the command line beside SNAP's program: ten Facebook egos, 10 communities, 2 threads.
// Both get the same three files, and each is timed from its start to its exit.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { timeInPage } from "./page.mjs";
import {
  coterie,
  largestEgo,
  markdownTable,
  mean,
  median,
  newFolder,
  seconds,
  sharedNetworks,
  sum,
} from "./tools.mjs";

/** @param {string} path */
const wordsByLine = (path) =>
  readFileSync(path, "utf8")
    .split("\n")
    .filter(Boolean)
    .map((line) => line.trim().split(/\s+/));

/**
 * Writes an ego network as SNAP's program wants it.
 * @param {string[]} files
 * @param {boolean} egosOnly Keep only the attributes that the ego has, as the paper does.
 */
function convert(files, egosOnly) {
  const read = (/** @type {string} */ extension) =>
    wordsByLine(files.find((path) => path.endsWith(extension)) ?? "");
  const edges = read(".edges");
  const linked = new Set(edges.flat());
  const kept = (read(".egofeat")[0] ?? []).flatMap((flag, column) =>
    flag === "1" || !egosOnly ? [column] : [],
  );
  const pairs = read(".feat").flatMap(([id = "", ...values]) =>
    kept.flatMap((column, attribute) =>
      linked.has(id) && values[column] === "1" ? [[id, attribute]] : [],
    ),
  );
  const folder = newFolder();
  const tables = {
    edges,
    nodefeat: pairs,
    nodefeatnames: kept.map((column, attribute) => [attribute, `f${column}`]),
  };
  const paths = Object.entries(tables).map(([extension, rows]) => {
    const path = join(folder, `ego.${extension}`);
    writeFileSync(path, rows.map((row) => `${row.join("\t")}\n`).join(""));
    return path;
  });
  return { folder, paths, circles: read(".circles").map((line) => line.slice(1)) };
}

/**
 * Computes Eq. 8 of the paper independently of the crate, so that neither side scores its own work.
 * @param {string[][]} found
 * @param {string[][]} truth
 */
function bestMatchF1(found, truth) {
  /** @type {(from: string[][], to: string[][]) => number} */
  const oneWay = (from, to) =>
    mean(
      from.map((group) => {
        const members = new Set(group);
        const f1 = (/** @type {string[]} */ other) =>
          (2 * other.filter((id) => members.has(id)).length) / (group.length + other.length);
        return Math.max(...to.map(f1));
      }),
    );
  return (oneWay(found, truth) + oneWay(truth, found)) / 2;
}

/** @typedef {(ego: ReturnType<typeof convert>) => { time: number, found: string[][] }} Contender */

/** @type {Contender} */
function runCoterie({ paths }) {
  let json = "";
  const time = seconds(() => {
    json = coterie(
      "detect",
      ...paths,
      "--method=cesna",
      "--set=communities=10",
      "--threads=2",
      "--json",
    );
  });
  /** @type {import("./tools.mjs").Result} */
  const { communities } = JSON.parse(json);
  return { time, found: communities.map(({ members }) => members) };
}

/** @type {(program: string) => Contender} */
const runSnap =
  (program) =>
  ({ folder }) => {
    const args = ["-i:ego.edges", "-a:ego.nodefeat", "-n:ego.nodefeatnames", "-c:10", "-nt:2"];
    const time = seconds(() => execFileSync(program, args, { cwd: folder, stdio: "ignore" }));
    return { time, found: wordsByLine(join(folder, "cmtyvv.txt")) };
  };

/** @param {import("./main.mjs").Options} options */
export async function compareWithSnap({ snap, repeatsAt }) {
  const repeats = repeatsAt(0);
  const networks = sharedNetworks("facebook");
  if (networks.length === 0) return;
  if (!snap) console.log("SNAP's columns are empty: give its cesna program with --snap PATH.\n");
  const rows = [false, true].map((egosOnly) => {
    const egos = networks.map((files) => convert(files, egosOnly));
    const measure = (/** @type {Contender} */ contender) => {
      const rounds = Array.from({ length: repeats }, () =>
        egos.map((ego) => ({ ...contender(ego), truth: ego.circles })),
      );
      return {
        time: median(rounds.map((runs) => sum(runs.map(({ time }) => time)))),
        f1: mean(rounds.flat().map(({ found, truth }) => bestMatchF1(found, truth))),
      };
    };
    const ours = measure(runCoterie);
    const peer = snap ? measure(runSnap(snap)) : undefined;
    return [
      egosOnly ? "The ego's only" : "All",
      `${ours.time.toFixed(2)} s`,
      peer ? `${peer.time.toFixed(2)} s` : "",
      peer ? `${(peer.time / ours.time).toFixed(1)}×` : "",
      ours.f1.toFixed(3),
      peer?.f1.toFixed(3) ?? "",
    ];
  });
  const ego = convert(largestEgo() ?? [], false);
  const peer = snap && median(Array.from({ length: repeats }, () => runSnap(snap)(ego).time));
  for (const isCold of [false, true]) {
    const fragment = "#method=cesna&communities=10&threads=2";
    const { dropToResult } = await timeInPage(ego.paths, fragment, repeats, isCold);
    rows.push([
      `All; ego 107 in the page, dropped ${isCold ? "at once" : "after the warm-up"}`,
      `${dropToResult.toFixed(2)} s`,
      ...(peer ? [`${peer.toFixed(2)} s`, `${(peer / dropToResult).toFixed(1)}×`] : ["", ""]),
      "",
      "",
    ]);
  }
  console.log(
    markdownTable([["Attributes", "Coterie", "SNAP", "Speed-up", "F1", "SNAP's F1"], ...rows]),
  );
}
