// What the benchmarks share.

import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { root, shared } from "../scripts/shell.mjs";

export const program = join(
  process.env.CARGO_TARGET_DIR ?? join(root, "target"),
  "release/coterie",
);
const scratch = mkdtempSync(join(tmpdir(), "coterie-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export const newFolder = () => mkdtempSync(join(scratch, "run-"));

/** @param {string[]} args */
export const coterie = (...args) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 30 });

/**
 * @typedef {{ scores: Record<string, number>, communities: { members: string[] }[] }} Grouping
 * @typedef {Grouping & { unassigned: string[], parts: Record<string, Grouping> }} Result
 * @param {string[]} args
 * @returns {Result}
 */
export const detect = (...args) => JSON.parse(coterie("detect", "--json", ...args));

/** @returns {string[]} */
export const methodIds = () =>
  JSON.parse(coterie("methods", "--json")).map((/** @type {{ id: string }} */ { id }) => id);

/** @param {string[]} settings */
export const setFlags = (...settings) => settings.flatMap((setting) => ["--set", setting]);

/**
 * Generates a network, and returns the paths of its files.
 * @param {string} model
 * @param {string[]} settings
 */
export const generate = (model, ...settings) =>
  coterie("generate", model, "-o", newFolder(), ...setFlags(...settings))
    .trim()
    .split("\n");

/**
 * Lists the files of each network in a folder of the shared data. If the folder is absent, it says
 * so and returns none.
 * @param {string} name
 * @returns {string[][]}
 */
export function sharedNetworks(name) {
  const folder = join(shared, "data", name);
  if (!existsSync(folder)) {
    console.log(`Skipped: ${folder} is absent.`);
    return [];
  }
  const names = readdirSync(folder).sort();
  const egos = names.filter((file) => file.endsWith(".edges")).map((file) => file.slice(0, -5));
  const filesOf = (/** @type {string} */ prefix) =>
    names.filter((file) => file.startsWith(prefix)).map((file) => join(folder, file));
  return (egos.length > 0 ? egos : [""]).map(filesOf);
}

export const largestEgo = () =>
  sharedNetworks("facebook").find(([path]) => /\b107\.\w+$/.test(path ?? ""));

/** @param {() => unknown} work */
export function seconds(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** @param {number[]} values */
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** @param {number[]} values */
export const mean = (values) => sum(values) / values.length;

/** @param {number[]} values */
export const median = (values) =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/**
 * Returns the median of each figure over several rounds. Measurements that take turns in a round
 * suffer alike from a slow minute of the machine.
 * @template {Record<string, number>} Figures
 * @param {number} count
 * @param {() => Promise<Figures>} round
 */
export async function medians(count, round) {
  const rounds = [await round()];
  while (rounds.length < count) rounds.push(await round());
  const entry = (/** @type {string} */ key) => [key, median(rounds.map((each) => each[key] ?? 0))];
  return /** @type {Figures} */ (Object.fromEntries(Object.keys(rounds[0] ?? {}).map(entry)));
}

/** @param {string[][]} rows The first row is the header. */
export function markdownTable([header = [], ...rows]) {
  const lines = [header, header.map(() => "---"), ...rows];
  return lines.map((cells) => `| ${cells.join(" | ")} |\n`).join("");
}

/** @param {number} time */
export const formatSeconds = (time) =>
  `${time < 100 ? time.toPrecision(time < 1 ? 2 : 3) : Math.round(time)} s`;

/**
 * Prints a table's header and returns a function that prints a row, so that a long benchmark shows
 * its figures as they come.
 * @param {string[]} header
 */
export function startTable(header) {
  process.stdout.write(markdownTable([header]));
  return (/** @type {string[]} */ cells) => console.log(`| ${cells.join(" | ")} |`);
}
