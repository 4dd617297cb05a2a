// Two threads against one in the page, and the page against the command line.

import { native } from "./contenders.mjs";
import { inPage } from "./page.mjs";
import { inSeconds, mean, planted, printRows } from "./tools.mjs";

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
    const timed = async (/** @type {number} */ count) =>
      (await inPage(files, `#${settings}&threads=${count}`, repeats)).run;
    const [one, two, { seconds }] = [
      await timed(1),
      await timed(2),
      await native({ files, method, params }, repeats),
    ];
    // Two runs that share nothing but the machine: no use of two threads can gain more.
    const onOneThread = async () => (await native({ files, method, params }, repeats, 1)).seconds;
    const [alone, together] = [await onOneThread(), await Promise.all([1, 2].map(onOneThread))];
    print([
      `\`${settings}\``,
      inSeconds(one),
      inSeconds(two),
      `${(one / two).toFixed(2)}×`,
      `${((2 * alone) / mean(together)).toFixed(2)}×`,
      inSeconds(seconds),
      `${(two / seconds).toFixed(2)}×`,
    ]);
  }
}
