// The main journey in Firefox: drop files, see communities, look into them, and compare.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { DIST } from "../../scripts/serve.mjs";
import { findFirefox } from "../../scripts/setup.mjs";
import { detect, pixelsByCommunity, planted, reaches, result, settles, sites } from "./harness.mjs";

const executablePath = findFirefox();

test("the main journey works in Firefox", {
  skip: !executablePath && "Firefox is absent",
}, async () => {
  const network = planted("nodes=120", "communities=3");
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath,
    defaultViewport: { width: 1280, height: 800 },
  });
  try {
    const [page, errors] = [await browser.newPage(), []];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    const text = async (selector) =>
      (await page.waitForSelector(selector)).evaluate((each) => each.textContent);
    await page.goto(`${sites.isolated.url}#threads=2`);
    await (await page.waitForSelector("input[type=file]")).uploadFile(...network);
    await reaches(page, "ready");
    const found = await result(page);
    assert.deepEqual(found, detect(...network));
    assert.match(await text(".run-line"), /on 2 threads/);
    await settles(page);
    const counts = (await pixelsByCommunity(page)).map((places) => places.length);
    assert.ok(counts.length === 3 && counts.every((count) => count > 2000), `${counts}`);

    await page.click(".card strong");
    await page.click(".selected .link");
    assert.equal(await text(".nodes tbody th"), found.communities[0].members[0]);
    await page.click(".nodes tbody button");
    assert.match(await text(".node .reason"), /^Why: \d+ of its/);
    await page.click(".tabs button:nth-child(4)");
    assert.match(await text(".flow title"), /→ .*: \d+ node/);

    await page.goto(`${pathToFileURL(join(DIST, "coterie.html"))}#example=clubs`);
    await reaches(page, "ready");
    assert.equal((await result(page)).communities.length, 5);
    await settles(page);
    await page.click("a[href='?help=trust']");
    assert.equal(await text("dialog h1"), "Can I trust this?");
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
});
