// Times Coterie in the page, in Chromium.

import { launchBrowser } from "../scripts/browser.mjs";
import { serveSite } from "../scripts/serve.mjs";
import { median } from "./tools.mjs";

/**
 * @typedef {import("playwright-core").Page} Page
 * @typedef {{ read: number, run: number, dropToResult: number, megabytes: number }} Figures
 * Times are in seconds. The engine's memory never shrinks, so its size at the end is its peak.
 * @typedef {Figures & { scores: Record<string, number>, refusal?: string }} Timing
 */

/** A person takes about this long to choose files. The page warms up its engine meanwhile. */
const CHOOSING_FILES_MS = 3000;
const EXPOSE_MEMORY_SCRIPT =
  "WebAssembly.Memory = class extends WebAssembly.Memory { constructor(limits) { super(limits); self.memory = this; } };";

/**
 * Calls `work` with a new page, whose engine has warmed up unless it `isCold`.
 * @template T
 * @param {string} fragment
 * @param {(page: Page) => Promise<T>} work
 * @param {import("playwright-core").BrowserContextOptions & { isCold?: boolean }} options
 */
export async function withPage(fragment, work, { isCold, ...device } = {}) {
  const site = await serveSite({ port: 0 });
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ serviceWorkers: "block", ...device });
    page.setDefaultTimeout(0);
    await page.route("**/assets/engine-*.js", async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, body: `${EXPOSE_MEMORY_SCRIPT}\n${await response.text()}` });
    });
    await page.addInitScript(
      "self.Worker = class extends Worker { constructor(url) { super(url); self.engine ??= this; } }",
    );
    await page.goto(site.url + fragment);
    while (page.workers().length === 0) await page.waitForTimeout(50);
    if (!isCold) await page.waitForTimeout(CHOOSING_FILES_MS);
    return await work(page);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}

/**
 * Returns the size of the engine's memory. The engine is the first worker.
 * @param {Page} page
 */
export const engineMegabytes = async (page) =>
  Math.round(Number(await page.workers()[0]?.evaluate("self.memory.buffer.byteLength")) / 2 ** 20);

/**
 * @param {Page} page
 * @param {string[]} files
 * @returns {Promise<Timing>}
 */
export async function dropAndTime(page, files) {
  const clock = await page.evaluateHandle(() => ({
    /** @type {Promise<{ read: number, dropToResult: number }>} */
    times: new Promise((resolve) => {
      let start = 0;
      let read = 0;
      const elapsed = () => (performance.now() - start) / 1000;
      const observer = new MutationObserver(() => {
        if (document.body.dataset.state === "working") start ||= performance.now();
        if (start && document.querySelector("canvas")) read ||= elapsed();
        if (!start || document.body.dataset.state === "working") return;
        observer.disconnect();
        resolve({ read, dropToResult: elapsed() });
      });
      observer.observe(document.body, {
        attributeFilter: ["data-state"],
        childList: true,
        subtree: true,
      });
    }),
  }));
  await page.setInputFiles("input[type=file]", files);
  const times = await clock.evaluate(({ times }) => times);
  const megabytes = await engineMegabytes(page);
  const [refusal] = await page.locator("[role=alert]").allTextContents();
  if (refusal) return { ...times, megabytes, refusal, run: Number.NaN, scores: {} };
  const run = Number((await page.textContent(".run-line"))?.match(/in ([\d.]+) s/)?.[1]);
  return {
    ...times,
    run,
    megabytes,
    scores: await page.evaluate("coterie.result().then(({ scores }) => scores)"),
  };
}

/**
 * Returns the medians of several runs, each in a browser of its own.
 * @param {string[]} files
 * @param {string} fragment
 * @param {number} repeats
 * @returns {Promise<Timing>}
 */
export async function timeInPage(files, fragment, repeats, isCold = false) {
  const once = () => withPage(fragment, (page) => dropAndTime(page, files), { isCold });
  const timings = [await once()];
  while (timings.length < repeats) timings.push(await once());
  const medianOf = (/** @type {keyof Figures} */ key) =>
    median(timings.map((timing) => timing[key]));
  const { scores = {}, refusal } = timings[0] ?? {};
  return {
    read: medianOf("read"),
    run: medianOf("run"),
    dropToResult: medianOf("dropToResult"),
    megabytes: medianOf("megabytes"),
    scores,
    refusal,
  };
}
