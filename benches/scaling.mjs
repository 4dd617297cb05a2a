// Each method at ten times the size, and on data that tempts a method to be quadratic.

import { appendFileSync, copyFileSync } from "node:fs";
import { basename, join } from "node:path";
import { native } from "./contenders.mjs";
import { inPage } from "./page.mjs";
import { generate, inSeconds, mean, methodIds, newFolder, planted, printRows } from "./tools.mjs";

const NODES = 100_000;

/** From the drop to the result, in the page. @param {import("./main.mjs").Options} options */
export async function scaling({ sizes, methods = methodIds() }) {
  const print = printRows([
    "Method",
    ...sizes.map((nodes) => `${nodes.toLocaleString("en")} nodes`),
    "Growth in time",
    "In memory",
  ]);
  for (const id of methods) {
    const timed = (/** @type {number} */ nodes) =>
      inPage(planted(nodes).slice(0, 2), `#method=${id}&threads=2`, 1);
    const timings = [];
    for (const nodes of sizes) timings.push(await timed(nodes));
    // The smaller sizes run again after the largest, to even out the machine's drift.
    for (const [at, first] of [...timings.slice(0, -1).entries()].reverse())
      first.dropToResult = mean([first.dropToResult, (await timed(sizes[at] ?? 0)).dropToResult]);
    const done = timings.filter(({ refusal }) => !refusal);
    const growth = (/** @type {"dropToResult" | "megabytes"} */ key) =>
      done
        .slice(1)
        .map((each, at) => `${(each[key] / (done[at]?.[key] ?? 1)).toFixed(1)}×`)
        .join(", ");
    const cells = timings.map(({ dropToResult, megabytes, refusal }) =>
      refusal
        ? `refused after ${inSeconds(dropToResult)}`
        : `${inSeconds(dropToResult)}, ${megabytes} MB`,
    );
    print([`\`${id}\``, ...cells, growth("dropToResult"), growth("megabytes")]);
  }
}

/** The CESNA paper's test of scale, for which it allowed ten hours. @param {import("./main.mjs").Options} options */
export async function forestFire({ sizes }) {
  const nodes = sizes.at(-1) ?? NODES;
  const { dropToResult, megabytes, refusal } = await inPage(
    generate("forest-fire", `nodes=${nodes}`),
    "#method=cesna&communities=100&threads=2",
    1,
  );
  console.log(
    refusal ??
      `CESNA with 100 communities on ${nodes.toLocaleString("en")} nodes: ${inSeconds(dropToResult)}, ${megabytes} MB.`,
  );
}

/**
 * With two nodes linked to all others.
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

/** Natively. A quadratic cost would make the last ratio 4. @param {import("./main.mjs").Options} options */
export async function hubs({ methods = methodIds() }) {
  const withManyTags = (/** @type {number} */ nodes) => {
    const sizes = [`nodes=${nodes}`, `communities=${nodes / 500}`, `tags=${nodes / 2}`];
    return generate("planted", ...sizes, "degree=10", "overlap=0", "attribute_noise=0.6");
  };
  const withBoth = (/** @type {number} */ nodes) => withHubs(withManyTags(nodes), nodes);
  const cases = [planted(NODES), withManyTags(NODES), withBoth(NODES), withBoth(NODES / 2)];
  const print = printRows([
    "Method",
    "Plain",
    "50,000 tags",
    "And two hubs",
    "The same at half the size",
    "Ratio",
  ]);
  for (const method of methods) {
    // A like number of sweeps, so that the times show what one costs.
    const params = ["cesna", "bigclam"].includes(method)
      ? { communities: 200, iterations: 10 }
      : {};
    const times = [];
    for (const files of cases)
      times.push((await native({ files: files.slice(0, 2), method, params }, 1)).seconds);
    print([
      `\`${method}\``,
      ...times.map(inSeconds),
      `${((times[2] ?? 0) / (times[3] ?? 1)).toFixed(1)}×`,
    ]);
  }
}
