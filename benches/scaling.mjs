// Each method at ten times the size, and on data that tempts a method to be quadratic.

import { native } from "./contenders.mjs";
import { KINDS, planted, withHubs } from "./networks.mjs";
import { timeInPage } from "./page.mjs";
import { formatSeconds, generate, mean, methodIds, startTable } from "./tools.mjs";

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
 * Times Auto and Leiden natively on signed, two-mode and timed networks of two sizes.
 * @param {import("./main.mjs").Options} options
 */
export async function kindsOfLinks({ sizes, repeatsAt }) {
  const larger = (sizes.at(-1) ?? 0) / 2;
  const counts = [larger / 10, larger];
  const titles = counts.map((nodes) => `${nodes.toLocaleString("en")} nodes`);
  const print = startTable(["Links", "Method", ...titles, "Growth in time", "In memory"]);
  for (const [kind, edgesOf] of Object.entries(KINDS)) {
    const [small = "", large = ""] = counts.map(edgesOf);
    for (const method of ["auto", "leiden"]) {
      const job = { method, flags: kind === "timed" ? ["--by=wave"] : [] };
      const before = await native({ ...job, files: [small] }, repeatsAt(larger / 10));
      const after = await native({ ...job, files: [large] }, 1);
      print([
        kind,
        `\`${method}\``,
        ...[before, after].map((each) => `${formatSeconds(each.seconds)}, ${each.megabytes} MB`),
        `${(after.seconds / before.seconds).toFixed(1)}×`,
        `${((after.megabytes ?? 0) / (before.megabytes ?? 1)).toFixed(1)}×`,
      ]);
    }
  }
}

/**
 * Times each method natively at its defaults, with many tags and with hubs. A quadratic cost would
 * make the last ratio 4.
 * @param {import("./main.mjs").Options} options
 */
export async function hubs({ methods = methodIds() }) {
  const withBoth = (/** @type {number} */ nodes) => withHubs(planted(nodes, nodes / 2));
  const cases = [planted(NODES), withHubs(planted(NODES)), withBoth(NODES), withBoth(NODES / 2)];
  const print = startTable([
    "Method",
    "Plain",
    "Two hubs",
    "Ratio",
    "And 50,000 tags",
    "The same at half the size",
    "Ratio",
  ]);
  for (const method of methods) {
    const times = [];
    for (const files of cases)
      times.push((await native({ files: files.slice(0, 2), method }, 1)).seconds);
    const [plain = 0, hubbed = 0, both = 0, halved = 0] = times;
    print([
      `\`${method}\``,
      ...[plain, hubbed].map(formatSeconds),
      `${(hubbed / plain).toFixed(1)}×`,
      ...[both, halved].map(formatSeconds),
      `${(both / halved).toFixed(1)}×`,
    ]);
  }
}
