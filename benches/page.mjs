// Runs in the page, in Chromium.

import { launchBrowser } from "../scripts/browser.mjs";
import { serveSite } from "../scripts/serve.mjs";

/** @typedef {import("playwright-core").Page} Page */

/** Makes the engine's worker show its memory. @param {Page} page */
export const watchMemory = (page) =>
  page.route("**/assets/engine-*.js", async (route) => {
    const response = await route.fetch();
    const watching =
      "WebAssembly.Memory = class extends WebAssembly.Memory { constructor(limits) { super(limits); self.memory = this; } };";
    await route.fulfill({ response, body: `${watching}\n${await response.text()}` });
  });

/** In megabytes. The pool's threads never answer, and the engine is the first worker. @param {Page} page */
export const memoryOf = async (page) =>
  Math.round(Number(await page.workers()[0]?.evaluate("self.memory.buffer.byteLength")) / 2 ** 20);

/** So that no timing holds the engine's download. @param {Page} page */
export async function engineStarts(page) {
  while (page.workers().length === 0) await page.waitForTimeout(50);
  await page.waitForTimeout(500);
}

/**
 * @typedef {{ run: number, dropToResult: number, megabytes: number }} Timing
 * Times are in seconds. The engine's memory never shrinks, so its size at the end is its peak.
 * @typedef {(files: string[], fragment: string) => Promise<Timing>} Timer
 * @param {(time: Timer) => Promise<void>} work
 */
export async function withPage(work) {
  const [site, browser] = [await serveSite({ port: 0 }), await launchBrowser()];
  /** @type {Timer} */
  const time = async (files, fragment) => {
    const page = await browser.newPage({ serviceWorkers: "block" });
    await watchMemory(page);
    await page.goto(site.url + fragment);
    await engineStarts(page);
    const clock = await page.evaluateHandle(() => ({
      elapsed: new Promise((done) => {
        let start = 0;
        new MutationObserver(() => {
          if (document.body.dataset.state === "working") start ||= performance.now();
          else done((performance.now() - start) / 1000);
        }).observe(document.body, { attributeFilter: ["data-state"] });
      }),
    }));
    await page.setInputFiles("input[type=file]", files);
    const dropToResult = Number(await clock.evaluate(({ elapsed }) => elapsed));
    const run = Number((await page.textContent(".run-line"))?.match(/in ([\d.]+) s/)?.[1]);
    const megabytes = await memoryOf(page);
    await page.close();
    return { run, dropToResult, megabytes };
  };
  try {
    await work(time);
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
