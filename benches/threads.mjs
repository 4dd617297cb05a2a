// Two threads against one in the page, and the page against the command line.

import { native } from "./contenders.mjs";
import { inPage } from "./page.mjs";
import { inSeconds, mean, median, planted, printRows } from "./tools.mjs";

/** @type {{ method: string, params?: Record<string, string> }[]} */
const CASES = [
  { method: "auto" },
  { method: "cesna", params: { communities: "200" } },
  { method: "leiden" },
];

/** @param {import("./main.mjs").Options} options */
export async function threads({ repeatsAt }) {
  const [files, repeats] = [planted(100_000).slice(0, 2), repeatsAt(100_000)];
  const print = printRows([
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
    const inThePage = async (/** @type {number} */ count) =>
      (await inPage(files, `#${settings}&threads=${count}`, 1)).run;
    const natively = async (/** @type {number} */ count) =>
      (await native({ files, method, params }, 1, count)).seconds;
    // In turns, so that a slow minute of the machine falls on all alike.
    const round = async () => ({
      one: await inThePage(1),
      two: await inThePage(2),
      native: await natively(2),
      alone: await natively(1),
      // Two runs that share nothing but the machine: no use of two threads can gain more.
      together: mean(await Promise.all([natively(1), natively(1)])),
    });
    const rounds = [await round()];
    while (rounds.length < repeats) rounds.push(await round());
    const of = (/** @type {keyof (typeof rounds)[0]} */ key) =>
      median(rounds.map((each) => each[key]));
    print([
      `\`${settings}\``,
      inSeconds(of("one")),
      inSeconds(of("two")),
      `${(of("one") / of("two")).toFixed(2)}×`,
      `${((2 * of("alone")) / of("together")).toFixed(2)}×`,
      inSeconds(of("native")),
      `${(of("two") / of("native")).toFixed(2)}×`,
    ]);
  }
}
