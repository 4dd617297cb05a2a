// Whether memory stays level over many loads and runs, and how soon a cancelled run stops.

import { planted } from "./networks.mjs";
import { dropAndTime, engineMegabytes, withPage } from "./page.mjs";
import { generate, methodIds, startTable } from "./tools.mjs";

const ROUNDS = 50;
const CANCEL_AFTER_MS = [300, 1000, 2000, 3500, 6000, 10_000];
const LAYOUT_WORKS_FOR_MS = 1300;

export async function endurance() {
  const networks = [20_000, 15_000].map((nodes) =>
    generate("planted", `nodes=${nodes}`, "communities=40"),
  );
  const print = startTable(["Loads and runs", "The engine's memory", "The page's"]);
  await withPage("#method=leiden", async (page) => {
    const devtools = await page.context().newCDPSession(page);
    for (let round = 1; round <= ROUNDS; round++) {
      await dropAndTime(page, networks[round % 2] ?? []);
      if (![2, 10, ROUNDS].includes(round)) continue;
      await devtools.send("HeapProfiler.collectGarbage");
      const { usedSize, backingStorageSize } = await devtools.send("Runtime.getHeapUsage");
      print([
        `${round}`,
        `${await engineMegabytes(page)} MB`,
        `${Math.round((usedSize + backingStorageSize) / 2 ** 20)} MB`,
      ]);
    }
  });
}

/**
 * Asks for a run while the layout works, and returns how long it waits before the engine gets it.
 * @param {import("playwright-core").Page} page
 * @param {number} seed
 */
async function waitForLayoutToYield(page, seed) {
  const delay = await page.evaluate(`new Promise((done) => {
    if (!document.querySelector("canvas[aria-busy=true]")) return done();
    const started = performance.now();
    engine.postMessage = (message, transfer) => {
      if (message.path?.[0] === "detect") done(performance.now() - started);
      Worker.prototype.postMessage.call(engine, message, transfer);
    };
    location.assign("#method=leiden&seed=${seed}");
  })`);
  if (typeof delay !== "number") return [];
  await page.click(".banner.working button");
  return [Math.round(delay)];
}

/**
 * Measures how long after Cancel the engine is free again. The page itself answers at once.
 * @param {import("./main.mjs").Options} options
 */
export async function cancelling({ sizes, methods = methodIds() }) {
  const print = startTable([
    "Method",
    `Until the engine stops (ms), when cancelled after ${CANCEL_AFTER_MS.map((ms) => ms / 1000).join(", ")} s`,
  ]);
  await withPage("#method=leiden", async (page) => {
    await dropAndTime(page, planted(sizes.at(-1) ?? 0).slice(0, 2));
    const waits = [];
    for (const moment of CANCEL_AFTER_MS) {
      await page.waitForTimeout(LAYOUT_WORKS_FOR_MS);
      waits.push(...(await waitForLayoutToYield(page, moment)));
    }
    print([`The layout, every ${LAYOUT_WORKS_FOR_MS / 1000} s`, waits.join(", ") || "settled"]);
    // The layout would start whenever a run stops, and take the engine.
    await page.waitForSelector("canvas[aria-busy=false]");
    for (const id of methods) {
      const delays = [];
      for (const moment of CANCEL_AFTER_MS) {
        await page.evaluate(
          (fragment) => location.assign(fragment),
          `#method=${id}&seed=${moment}`,
        );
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
