// The longest task on the page's own thread while a large network loads, runs and is explored.

import { launchBrowser } from "../scripts/browser.mjs";
import { serveSite } from "../scripts/serve.mjs";
import { generate, markdownTable, median } from "./tools.mjs";

/** @typedef {import("playwright-core").Page} Page */

const NODES = Number(process.env.COTERIE_NODES ?? 100_000);
/** A browser reports no shorter task. */
const SHORTEST_REPORTED_MS = 50;

/**
 * Playwright's search by role takes long itself, in the page.
 * @param {Page} page
 * @param {string} within
 * @param {string} text
 */
const press = (page, within, text) =>
  page.locator(`${within} button`, { hasText: text }).first().click();

/** @param {Page} page */
async function rests(page) {
  await page.waitForTimeout(300);
  await page.waitForFunction(
    () =>
      document.body.dataset.state === "ready" && !document.querySelector("canvas[aria-busy=true]"),
    undefined,
    { polling: 200 },
  );
}

/** @param {Page} page */
async function wander(page) {
  await page.mouse.move(650, 300);
  await page.mouse.move(800, 420, { steps: 15 });
  await page.mouse.down();
  await page.mouse.move(700, 330, { steps: 15 });
  await page.mouse.up();
  for (let turn = 0; turn < 8; turn++) await page.mouse.wheel(0, -250);
  await rests(page);
  await page.mouse.click(700, 330);
  await press(page, ".zoom", "Fit");
}

/**
 * @param {string[]} files
 * @returns {Record<string, (page: Page) => Promise<unknown>>}
 */
const journey = (files) => ({
  "Load, run Auto and lay out": (page) => page.setInputFiles("input[type=file]", files),
  "Explore the community map": wander,
  "Explore the network": (page) => press(page, ".toolbar", "Network").then(() => wander(page)),
  "Search, select and focus": async (page) => {
    await page.locator(".search input").pressSequentially("123", { delay: 80 });
    await page.keyboard.press("Enter");
    await rests(page);
    await press(page, ".card", "Focus");
    await rests(page);
    await page.keyboard.press("Escape");
  },
  "Colour by the ground truth": (page) => page.selectOption(".toolbar select", "truth"),
  "Sort, filter and scroll the table": async (page) => {
    await press(page, ".tabs", "Nodes");
    await press(page, ".nodes", "Links");
    await page.locator(".scroller").press("End");
    await page.locator(".drawer input").pressSequentially("t12", { delay: 80 });
  },
  "Open the heat map and the matrix": async (page) => {
    await press(page, ".tabs", "Heat map");
    await press(page, ".toolbar", "Matrix");
  },
  "Run Leiden, and compare": async (page) => {
    await press(page, ".toolbar", "Network");
    await page.selectOption("#method", "leiden");
    await rests(page);
    await press(page, ".tabs", "Compare");
    await page.waitForSelector(".flow path");
  },
});

/** @param {{ repeats: number }} options */
export async function responsiveness({ repeats }) {
  const files = generate("planted", `nodes=${NODES}`, `communities=${NODES / 250}`, "degree=10");
  const steps = Object.entries(journey(files));
  const [site, browser] = [await serveSite({ port: 0 }), await launchBrowser()];
  const longest = steps.map(() => /** @type {number[]} */ ([]));
  try {
    for (let repeat = 0; repeat < repeats; repeat++) {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      page.setDefaultTimeout(0);
      await page.goto(site.url);
      const tasks = await page.evaluateHandle(() => {
        const all = /** @type {number[]} */ ([]);
        const observer = new PerformanceObserver((list) =>
          all.push(...list.getEntries().map(({ duration }) => duration)),
        );
        observer.observe({ type: "longtask" });
        return all;
      });
      for (const [at, [, step]] of steps.entries()) {
        await step(page);
        await rests(page);
        longest[at]?.push(await tasks.evaluate((all) => Math.max(0, ...all.splice(0))));
      }
      await page.close();
    }
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
  const shown = (/** @type {number} */ ms) =>
    ms === 0 ? `under ${SHORTEST_REPORTED_MS} ms` : `${ms} ms`;
  const rows = steps.map(([title], at) => [
    title,
    shown(median(longest[at] ?? [])),
    shown(Math.max(...(longest[at] ?? []))),
  ]);
  console.log(
    markdownTable([
      [`With ${NODES.toLocaleString("en")} nodes`, "Longest task", "In the worst run"],
      ...rows,
    ]),
  );
}
