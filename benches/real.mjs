// Times on real networks: Auto on several, and every method on the largest Facebook ego.

import { native } from "./contenders.mjs";
import { timeInPage } from "./page.mjs";
import {
  formatSeconds,
  largestEgo,
  medians,
  methodIds,
  sharedNetworks,
  startTable,
} from "./tools.mjs";

const DATA_SETS = ["lazega", "cora", "sinanet", "blogcatalog", "amazon-photo"];

/**
 * Times each case from the drop to the result, with and without the warm-up.
 * @param {import("./main.mjs").Options} options
 */
export async function realNetworks({ repeatsAt, methods = methodIds() }) {
  const print = startTable(["Data", "Method", "Warm", "Dropped at once"]);
  /** @type {(data: string, id: string, files?: string[]) => Promise<void>} */
  const row = async (data, id, files = sharedNetworks(data)[0]) => {
    if (!files) return;
    const times = [];
    for (const isCold of [false, true])
      times.push((await timeInPage(files, `#method=${id}`, repeatsAt(0), isCold)).dropToResult);
    print([data, `\`${id}\``, ...times.map(formatSeconds)]);
  };
  for (const data of DATA_SETS) await row(data, "auto");
  const ego = largestEgo();
  if (ego) for (const id of methods) await row("facebook 107", id, ego);
}

/**
 * Times CESNA and BigCLAM natively at their defaults, on a network with 8,000 attributes.
 * @param {import("./main.mjs").Options} options
 */
export async function manyAttributes({ repeatsAt }) {
  const [files] = sharedNetworks("blogcatalog");
  if (!files) return;
  const { cesna, bigclam } = await medians(repeatsAt(0), async () => ({
    cesna: (await native({ files, method: "cesna" }, 1)).seconds,
    bigclam: (await native({ files, method: "bigclam" }, 1)).seconds,
  }));
  const ratio = (cesna / bigclam).toFixed(1);
  console.log(
    `CESNA takes ${formatSeconds(cesna)} and BigCLAM ${formatSeconds(bigclam)}: ${ratio}×.`,
  );
}
