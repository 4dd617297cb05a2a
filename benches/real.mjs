// Times in the page on real networks: Auto on each, and every method on the slowest Facebook ego.

import { dropAndTime, timeInPage, withPage } from "./page.mjs";
import { formatSeconds, methodIds, sharedNetworks, startTable } from "./tools.mjs";

const DATA_SETS = [
  "facebook",
  "twitter",
  "cora",
  "blogcatalog",
  "sinanet",
  "webkb-wisconsin",
  "dancer-0",
  "dancer-3",
];

/**
 * @param {string[][]} networks
 * @param {string} fragment
 */
async function slowest(networks, fragment) {
  const times = await withPage(fragment, async (page) => {
    const timings = [];
    for (const files of networks) {
      timings.push({ files, seconds: (await dropAndTime(page, files)).dropToResult });
      await page.waitForSelector("canvas[aria-busy=false]");
    }
    return timings;
  });
  return times.sort((a, b) => b.seconds - a.seconds)[0]?.files;
}

/**
 * Times each case from the drop to the result.
 * @param {import("./main.mjs").Options} options
 */
export async function realNetworks({ repeatsAt, methods = methodIds() }) {
  const print = startTable(["Data", "Method", "Time"]);
  const cases = [
    ...DATA_SETS.map((data) => [data, "auto"]),
    ...methods.filter((id) => id !== "auto").map((id) => ["facebook", id]),
  ];
  for (const [data = "", id] of cases) {
    const networks = sharedNetworks(data);
    const fragment = `#method=${id}`;
    const files = networks.length > 1 ? await slowest(networks, fragment) : networks[0];
    if (files)
      print([
        data,
        `\`${id}\``,
        formatSeconds((await timeInPage(files, fragment, repeatsAt(0))).dropToResult),
      ]);
  }
}
