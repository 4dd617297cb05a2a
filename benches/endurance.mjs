// Whether memory stays level over many loads and runs, and how soon a cancelled run stops.

import { dropAndTime, memoryOf, onPage } from "./page.mjs";
import { generate, methodIds, planted, printRows } from "./tools.mjs";

const ROUNDS = 50;
const MOMENTS_MS = [300, 1000, 2500, 5000, 9000, 14_000];

export async function endurance() {
  const networks = [20_000, 15_000].map((nodes) =>
    generate("planted", `nodes=${nodes}`, "communities=40"),
  );
  const print = printRows(["Loads and runs", "The engine's memory", "The page's"]);
  await onPage("#method=leiden", async (page) => {
    const devtools = await page.context().newCDPSession(page);
    for (let round = 1; round <= ROUNDS; round++) {
      await dropAndTime(page, networks[round % 2] ?? []);
      if (![2, 10, ROUNDS].includes(round)) continue;
      await devtools.send("HeapProfiler.collectGarbage");
      const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
      print([
        `${round}`,
        `${await memoryOf(page)} MB`,
        `${Math.round((usedSize + backingStorageSize) / 2 ** 20)} MB`,
      ]);
    }
  });
}

/** The page answers at once; this is until the engine is free again. @param {import("./main.mjs").Options} options */
export async function cancelling({ sizes, methods = methodIds() }) {
  const print = printRows([
    "Method",
    `Until the engine stops (ms), when cancelled after ${MOMENTS_MS.map((ms) => ms / 1000).join(", ")} s`,
  ]);
  await onPage("#method=none", async (page) => {
    await dropAndTime(page, planted(sizes.at(-1) ?? 0).slice(0, 2));
    // The layout would start whenever a run stops, and take the engine.
    await page.waitForSelector("canvas[aria-busy=false]");
    for (const id of methods) {
      const delays = [];
      for (const moment of MOMENTS_MS) {
        await page.evaluate((own) => location.assign(own), `#method=${id}&seed=${moment}`);
        await page.waitForTimeout(moment);
        const delay = await page.evaluate(`new Promise((done) => {
          const cancel = document.querySelector(".banner.working button");
          if (!cancel) return done();
          const started = performance.now();
          engine.addEventListener("message", ({ data }) => data.id && done(performance.now() - started));
          cancel.click();
        })`);
        if (typeof delay !== "number") break;
        delays.push(Math.round(delay));
      }
      print([`\`${id}\``, delays.join(", ") || "no run to cancel"]);
    }
  });
}
