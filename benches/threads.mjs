// Two threads against one in the page, and the page against the command line.

import { native } from "./contenders.mjs";
import { timeInPage } from "./page.mjs";
import { formatSeconds, mean, median, planted, startTable } from "./tools.mjs";

/** @type {{ method: string, params?: Record<string, string> }[]} */
const CASES = [
  { method: "auto" },
  { method: "cesna", params: { communities: "200" } },
  { method: "leiden" },
];

/** @param {import("./main.mjs").Options} options */
export async function threads({ repeatsAt }) {
  const files = planted(100_000).slice(0, 2);
  const repeats = repeatsAt(100_000);
  const print = startTable([
    "Settings",
    "1 thread",
    "2 threads",
    "Speed-up",
    "The machine's limit",
    "Natively",
    "The page takes",
  ]);
  for (const { method, params } of CASES) {
    const settings = `${new URLSearchParams({ method, ...params })}`;
    const pageSeconds = async (/** @type {number} */ threadCount) =>
      (await timeInPage(files, `#${settings}&threads=${threadCount}`, 1)).run;
    const nativeSeconds = async (/** @type {number} */ threadCount) =>
      (await native({ files, method, params }, 1, threadCount)).seconds;
    // The measurements take turns, so that a slow minute of the machine affects all alike.
    const round = async () => ({
      one: await pageSeconds(1),
      two: await pageSeconds(2),
      native: await nativeSeconds(2),
      alone: await nativeSeconds(1),
      // Two runs that share only the machine show the most that two threads could gain.
      together: mean(await Promise.all([nativeSeconds(1), nativeSeconds(1)])),
    });
    const rounds = [await round()];
    while (rounds.length < repeats) rounds.push(await round());
    const medianOf = (/** @type {keyof (typeof rounds)[0]} */ key) =>
      median(rounds.map((times) => times[key]));
    print([
      `\`${settings}\``,
      formatSeconds(medianOf("one")),
      formatSeconds(medianOf("two")),
      `${(medianOf("one") / medianOf("two")).toFixed(2)}×`,
      `${((2 * medianOf("alone")) / medianOf("together")).toFixed(2)}×`,
      formatSeconds(medianOf("native")),
      `${(medianOf("two") / medianOf("native")).toFixed(2)}×`,
    ]);
  }
}
