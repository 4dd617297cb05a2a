// Each method at ten times the size, and on data that tempts a method to be quadratic.

import { appendFileSync, copyFileSync } from "node:fs";
import { basename, join } from "node:path";
import { native } from "./contenders.mjs";
import { timeInPage } from "./page.mjs";
import {
  formatSeconds,
  generate,
  mean,
  methodIds,
  newFolder,
  planted,
  startTable,
} from "./tools.mjs";

const NODES = 100_000;

/**
 * Times each method in the page, from the drop to the result.
 * @param {import("./main.mjs").Options} options
 */
export async function scaling({ sizes, methods = methodIds() }) {
  const print = startTable([
    "Method",
    ...sizes.map((nodes) => `${nodes.toLocaleString("en")} nodes`),
    "Growth in time",
    "In memory",
  ]);
  for (const id of methods) {
    const timed = (/** @type {number} */ nodes) =>
      timeInPage(planted(nodes).slice(0, 2), `#method=${id}&threads=2`, 1);
    const timings = [];
    for (const nodes of sizes) timings.push(await timed(nodes));
    // The smaller sizes run again after the largest, to even out the machine's drift.
    for (const [index, first] of [...timings.slice(0, -1).entries()].reverse())
      first.dropToResult = mean([
        first.dropToResult,
        (await timed(sizes[index] ?? 0)).dropToResult,
      ]);
    const completed = timings.filter(({ refusal }) => !refusal);
    const growth = (/** @type {"dropToResult" | "megabytes"} */ key) =>
      completed
        .slice(1)
        .map((timing, index) => `${(timing[key] / (completed[index]?.[key] ?? 1)).toFixed(1)}×`)
        .join(", ");
    const cells = timings.map(({ dropToResult, megabytes, refusal }) =>
      refusal
        ? `refused after ${formatSeconds(dropToResult)}`
        : `${formatSeconds(dropToResult)}, ${megabytes} MB`,
    );
    print([`\`${id}\``, ...cells, growth("dropToResult"), growth("megabytes")]);
  }
}

/**
 * Runs the CESNA paper's test of scale, for which it allowed ten hours.
 * @param {import("./main.mjs").Options} options
 */
export async function forestFire({ sizes }) {
  const nodes = sizes.at(-1) ?? NODES;
  const { dropToResult, megabytes, refusal } = await timeInPage(
    generate("forest-fire", `nodes=${nodes}`),
    "#method=cesna&communities=100&threads=2",
    1,
  );
  console.log(
    refusal ??
      `CESNA with 100 communities on ${nodes.toLocaleString("en")} nodes: ${formatSeconds(dropToResult)}, ${megabytes} MB.`,
  );
}

/**
 * Copies a network, and links two of its nodes to all the others.
 * @param {string[]} files
 * @param {number} nodes
 */
function withHubs([edges = "", table = ""], nodes) {
  const copy = join(newFolder(), basename(edges));
  copyFileSync(edges, copy);
  appendFileSync(
    copy,
    Array.from({ length: nodes }, (_, node) => `0,${node}\n1,${node}\n`).join(""),
  );
  return [copy, table];
}

/**
 * Times each method natively on networks with many tags and with hubs. A quadratic cost would make
 * the last ratio 4.
 * @param {import("./main.mjs").Options} options
 */
export async function hubs({ methods = methodIds() }) {
  const withManyTags = (/** @type {number} */ nodes) => {
    const sizes = [`nodes=${nodes}`, `communities=${nodes / 500}`, `tags=${nodes / 2}`];
    return generate("planted", ...sizes, "degree=10", "overlap=0", "attribute_noise=0.6");
  };
  const withBoth = (/** @type {number} */ nodes) => withHubs(withManyTags(nodes), nodes);
  const cases = [planted(NODES), withManyTags(NODES), withBoth(NODES), withBoth(NODES / 2)];
  const print = startTable([
    "Method",
    "Plain",
    "50,000 tags",
    "And two hubs",
    "The same at half the size",
    "Ratio",
  ]);
  for (const method of methods) {
    // The number of sweeps is fixed, so that the times show what one costs.
    const params = ["cesna", "bigclam"].includes(method)
      ? { communities: 200, iterations: 10 }
      : {};
    const times = [];
    for (const files of cases)
      times.push((await native({ files: files.slice(0, 2), method, params }, 1)).seconds);
    print([
      `\`${method}\``,
      ...times.map(formatSeconds),
      `${((times[2] ?? 0) / (times[3] ?? 1)).toFixed(1)}×`,
    ]);
  }
}
