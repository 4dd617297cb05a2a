// Retakes the pictures of the README and the tutorial, from the site in dist/.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import UPNG from "upng-js";
import { launchBrowser } from "../browser.mjs";
import { serveSite } from "../serve.mjs";
import { root } from "../shell.mjs";
import { comesToRest, walkTutorial } from "./tutorial.mjs";

/** A palette makes a screenshot a third of the size, and the help ships the tutorial's. */
const PALETTE_SIZE = 256;
/** Nothing in the page says when a label or the figure's preview has been drawn. */
const DRAWING_MS = 1500;

/** The part of the page that each picture of the tutorial shows. */
const PARTS = {
  result: "body",
  review: "main",
  departments: "main",
  compare: "body",
  figure: "dialog",
};

/**
 * @param {import("playwright-core").Locator} part
 * @param {string} path
 */
async function shoot(part, path) {
  await part.page().mouse.move(0, 0);
  await part.page().waitForTimeout(DRAWING_MS);
  const image = UPNG.decode(Uint8Array.from(await part.screenshot()).buffer);
  const png = UPNG.encode(UPNG.toRGBA8(image), image.width, image.height, PALETTE_SIZE);
  writeFileSync(join(root, path), new Uint8Array(png));
  console.log(`${path}: ${Math.round(png.byteLength / 1000)} kB`);
}

export async function takeScreenshots() {
  const [browser, site] = await Promise.all([launchBrowser(), serveSite({ port: 0 })]);
  try {
    const example = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await example.goto(`${site.url}#example=countries`);
    await comesToRest(example);
    await shoot(example.locator("body"), "docs/screenshot.png");
    await example.close();

    const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
    await page.goto(site.url);
    await walkTutorial(page, async (stop) => {
      if (stop !== "stability") await shoot(page.locator(PARTS[stop]), `docs/tutorial/${stop}.png`);
    });
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
