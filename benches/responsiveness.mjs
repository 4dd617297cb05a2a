// The longest task on the page's own thread while a large network loads, runs and is explored.

import { planted } from "./networks.mjs";
import { withPage } from "./page.mjs";
import { startTable } from "./tools.mjs";

/** @typedef {import("playwright-core").Page} Page */

/** A browser reports no shorter task. */
const SHORTEST_REPORTED_MS = 50;

/**
 * Clicks a button by its text. Playwright's search by role would itself be a long task in the page.
 * @param {Page} page
 * @param {string} container
 * @param {string} text
 */
const press = (page, container, text) =>
  page.locator(`${container} button`, { hasText: text }).first().click();

/** @param {Page} page */
async function waitUntilIdle(page) {
  await page.waitForTimeout(300);
  await page.waitForFunction(
    () =>
      document.body.dataset.state === "ready" && !document.querySelector("canvas[aria-busy=true]"),
    undefined,
    { polling: 200 },
  );
}

/** @param {Page} page */
async function panAndZoom(page) {
  await page.mouse.move(650, 300);
  await page.mouse.move(800, 420, { steps: 15 });
  await page.mouse.down();
  await page.mouse.move(700, 330, { steps: 15 });
  await page.mouse.up();
  for (let turn = 0; turn < 8; turn++) await page.mouse.wheel(0, -250);
  await waitUntilIdle(page);
  await page.mouse.click(700, 330);
  await press(page, ".zoom", "Fit");
}

/**
 * @param {string[]} files
 * @returns {Record<string, (page: Page) => Promise<unknown>>}
 */
const journey = (files) => ({
  "Load, run Auto and lay out": (page) => page.setInputFiles("input[type=file]", files),
  "Explore the community map": panAndZoom,
  "Explore the network": (page) => press(page, ".toolbar", "Network").then(() => panAndZoom(page)),
  "Search, select and focus": async (page) => {
    await page.locator(".search input").pressSequentially("123", { delay: 80 });
    await page.keyboard.press("Enter");
    await waitUntilIdle(page);
    await press(page, ".card", "Focus");
    await waitUntilIdle(page);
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
    await waitUntilIdle(page);
    await press(page, ".tabs", "Compare");
    await page.waitForSelector(".flow path");
  },
  "Fold a community": async (page) => {
    await press(page, ".tabs", "Compare");
    await page.locator(".card-title button").first().click();
    await press(page, ".card", "Fold");
  },
  "Preview a figure": async (page) => {
    await press(page, ".footer", "Figure");
    await page.waitForSelector(".preview canvas[width]");
    await press(page, "dialog", "Done");
  },
  "Find who matters, and undo": async (page) => {
    await press(page, ".tabs", "Nodes");
    await press(page, ".drawer", "Who matters");
    await page.locator(".nodes td", { hasText: "…" }).first().waitFor({ state: "detached" });
    await page.keyboard.press("Control+z");
  },
});

/**
 * Returns the duration of the longest task in each step of the journey.
 * @param {Page} page
 * @param {string[]} files
 */
async function longestTasks(page, files) {
  const tasks = await page.evaluateHandle(() => {
    const durations = /** @type {number[]} */ ([]);
    new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map(({ duration }) => duration)),
    ).observe({ type: "longtask" });
    return durations;
  });
  const longest = [];
  for (const step of Object.values(journey(files))) {
    await step(page);
    await waitUntilIdle(page);
    longest.push(await tasks.evaluate((durations) => Math.max(0, ...durations.splice(0))));
  }
  return longest;
}

/**
 * Prints the longest task of each step over all runs.
 * @param {import("./main.mjs").Options} options
 */
export async function responsiveness({ repeatsAt, sizes }) {
  const bySize = [];
  for (const nodes of sizes.slice(1)) {
    const runs = [];
    while (runs.length < repeatsAt(nodes)) {
      runs.push(
        await withPage("", (page) => longestTasks(page, planted(nodes)), {
          viewport: { width: 1440, height: 900 },
        }),
      );
    }
    bySize.push(runs);
  }
  const print = startTable([
    "Longest task",
    ...sizes.slice(1).map((nodes) => `${nodes.toLocaleString("en")} nodes`),
  ]);
  for (const [index, title] of Object.keys(journey([])).entries()) {
    const worst = bySize.map((runs) => Math.max(...runs.map((longest) => longest[index] ?? 0)));
    print([
      title,
      ...worst.map((ms) => (ms === 0 ? `under ${SHORTEST_REPORTED_MS} ms` : `${ms} ms`)),
    ]);
  }
}
