// Times in the page on real networks: Auto on each, and every method on the slowest Facebook ego.

import { dropAndTime, inPage, onPage } from "./page.mjs";
import { inSeconds, methodIds, printRows, sharedNetworks } from "./tools.mjs";

const REAL = [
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
  const times = await onPage(fragment, async (page) => {
    const all = [];
    for (const files of networks) {
      all.push({ files, seconds: (await dropAndTime(page, files)).dropToResult });
      await page.waitForSelector("canvas[aria-busy=false]");
    }
    return all;
  });
  return times.sort((a, b) => b.seconds - a.seconds)[0]?.files;
}

/** From the drop to the result. @param {import("./main.mjs").Options} options */
export async function realNetworks({ repeatsAt, methods = methodIds() }) {
  const print = printRows(["Data", "Method", "Time"]);
  const cases = [
    ...REAL.map((data) => [data, "auto"]),
    ...methods.filter((id) => id !== "auto").map((id) => ["facebook", id]),
  ];
  for (const [data = "", id] of cases) {
    const [networks, fragment] = [sharedNetworks(data), `#method=${id}`];
    const files = networks.length > 1 ? await slowest(networks, fragment) : networks[0];
    if (files)
      print([
        data,
        `\`${id}\``,
        inSeconds((await inPage(files, fragment, repeatsAt(0))).dropToResult),
      ]);
  }
}
