// Two threads against one, in the page and natively, and what more cores could give.

import { native, timedSteps } from "./contenders.mjs";
import { planted } from "./networks.mjs";
import { timeInPage } from "./page.mjs";
import { formatSeconds, mean, medians, methodIds, startTable } from "./tools.mjs";

const NODES = 100_000;
const USERS_CORES = 8;

/** A given count spares these methods the search, which is the same fit many times. */
const paramsOf = (/** @type {string} */ method) =>
  /** @type {Record<string, string>} */ (
    ["cesna", "bigclam"].includes(method) ? { communities: "200" } : {}
  );

/** @param {import("./main.mjs").Options} options */
export async function threadsInPage({ repeatsAt, sizes }) {
  const print = startTable([
    "Method",
    "Nodes",
    "1 thread",
    "2 threads",
    "Speed-up",
    "The machine's limit",
    "Natively",
    "The page takes",
  ]);
  const cases = [
    ...["auto", "cesna", "leiden"].map((method) => ({ method, nodes: NODES })),
    ...sizes
      .filter((nodes) => nodes > NODES)
      .flatMap((nodes) => ["auto", "leiden"].map((method) => ({ method, nodes }))),
  ];
  for (const { method, nodes } of cases) {
    const files = planted(nodes).slice(0, 2);
    const params = paramsOf(method);
    const pageSeconds = async (/** @type {number} */ threads) =>
      (
        await timeInPage(
          files,
          `#${new URLSearchParams({ method, ...params })}&threads=${threads}`,
          1,
        )
      ).run;
    const nativeSeconds = async (/** @type {number} */ threads) =>
      (await native({ files, method, params }, 1, threads)).seconds;
    const { one, two, natively, alone, together } = await medians(repeatsAt(nodes), async () => ({
      one: await pageSeconds(1),
      two: await pageSeconds(2),
      natively: await nativeSeconds(2),
      alone: await nativeSeconds(1),
      // Two runs that share only the machine show about the most that two threads could gain.
      together: mean(await Promise.all([nativeSeconds(1), nativeSeconds(1)])),
    }));
    print([
      `\`${method}\``,
      nodes.toLocaleString("en"),
      formatSeconds(one),
      formatSeconds(two),
      `${(one / two).toFixed(2)}×`,
      `${((2 * alone) / together).toFixed(2)}×`,
      formatSeconds(natively),
      `${(two / natively).toFixed(2)}×`,
    ]);
  }
}

/**
 * Estimates each method's serial share from its speed-up on two threads (Karp and Flatt 1990), and
 * from that its speed-up on more by Amdahl's law.
 * @param {import("./main.mjs").Options} options
 */
export async function serialShares({ repeatsAt, sizes, methods = methodIds() }) {
  const print = startTable([
    "Work",
    "1 thread",
    "2 threads",
    "Speed-up",
    "Serial share",
    `At most, on ${USERS_CORES} cores`,
  ]);
  /** @type {(work: string, seconds: (threads: number) => number) => Promise<void>} */
  const row = async (work, seconds) => {
    const { one, two } = await medians(repeatsAt(NODES), async () => ({
      one: seconds(1),
      two: seconds(2),
    }));
    const share = Math.min(1, Math.max(0, (2 * two) / one - 1));
    const onMore = 1 / (share + (1 - share) / USERS_CORES);
    print([
      work,
      formatSeconds(one),
      formatSeconds(two),
      `${(one / two).toFixed(2)}×`,
      `${Math.round(100 * share)}%`,
      `${onMore.toFixed(1)}×`,
    ]);
  };
  const largest = sizes.at(-1) ?? NODES;
  const size = `${largest.toLocaleString("en")} nodes`;
  const edges = planted(largest).slice(0, 1);
  await row(
    `Reading the links of ${size}`,
    (threads) => timedSteps(edges, "louvain", {}, threads).reading,
  );
  /** @type {(files: string[], method: string) => (threads: number) => number} */
  const run = (files, method) => (threads) => {
    const { detection, explanation } = timedSteps(files, method, paramsOf(method), threads);
    return detection + explanation;
  };
  await row(`\`leiden\` on ${size}`, run(edges, "leiden"));
  for (const method of methods) await row(`\`${method}\``, run(planted(NODES).slice(0, 2), method));
}
