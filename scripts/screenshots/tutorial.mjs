// The steps of docs/tutorial.md. Its screenshots and its test both take this one walk.

import { join } from "node:path";
import { root } from "../shell.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {"result" | "review" | "departments" | "compare" | "stability" | "figure"} Stop */

export const TABLES = ["links.csv", "people.csv"].map((name) => join(root, "docs/tutorial", name));
export const NEW_NAME = "The Lima office";
export const FIGURE_TITLE = "Who works with whom";

/**
 * Waits until the run has ended and the picture has come to rest.
 * @param {Page} page
 */
export async function comesToRest(page) {
  await page.waitForSelector("body[data-state=ready]");
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  await page.waitForFunction(() => !document.querySelector("canvas[aria-busy=true]"));
}

/**
 * Starts on the first screen, and ends with the figure's dialog open.
 * @param {Page} page
 * @param {(stop: Stop) => Promise<unknown>} look This is called wherever the reader is told to look.
 */
export async function walkTutorial(page, look) {
  const press = (/** @type {string} */ name) =>
    page.getByRole("button", { name, exact: true }).click();
  const stopAt = (/** @type {Stop} */ stop) => comesToRest(page).then(() => look(stop));
  const chooseMethod = async (/** @type {string} */ label) => {
    await page.selectOption("#method", { label });
    await page.getByText(`${label}, seed`).waitFor();
  };

  await page.setInputFiles("input[type=file]", TABLES);
  await stopAt("result");

  await press("Review files and columns");
  await stopAt("review");
  await press("Back to the map");

  await page.getByLabel("Colour by").selectOption({ label: "department" });
  await stopAt("departments");
  await page.getByLabel("Colour by").selectOption({ label: "Community" });

  await chooseMethod("Leiden");
  await press("Compare");
  await page.getByText("placed differently").waitFor();
  await stopAt("compare");
  await press("Compare");
  await chooseMethod("Auto");

  await press("Check stability");
  await page.getByText("stayed where they are").waitFor();
  await stopAt("stability");

  await press("Rename no. 4");
  await page.getByLabel("Name of the community").fill(NEW_NAME);
  await page.keyboard.press("Enter");
  await press("Figure");
  await page.getByLabel("Title").fill(FIGURE_TITLE);
  await page.getByRole("dialog").getByLabel("Labels").selectOption({ label: "Communities only" });
  await stopAt("figure");
}
