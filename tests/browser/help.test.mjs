// The manual inside the page.

import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { TABLES } from "../../scripts/screenshots/tutorial.mjs";
import { DIST, serveSite } from "../../scripts/serve.mjs";
import { assertAccessible, button, drop, eventually, result, scratch, visit } from "./harness.mjs";

const link = (page, name) => page.getByRole("link", { name, exact: true });
const help = (page) => page.getByRole("dialog", { name: "Help" });
const shows = (page, name) =>
  help(page).getByRole("heading", { name, level: 1, exact: true }).waitFor();
const scrollTop = (page) =>
  help(page)
    .getByRole("region")
    .evaluate((sheet) => sheet.scrollTop);
const focusedText = (page) => page.evaluate(() => document.activeElement.textContent);
const isClosed = (page) => page.waitForSelector("dialog", { state: "detached" });

/** Calls `look` on each page that the contents list. */
async function eachPage(page, look) {
  await button(page, "Contents").click();
  await shows(page, "Help");
  const entries = help(page).locator("td:first-child a");
  const titles = await entries.allTextContents();
  assert.ok(titles.length > 20 && !titles.includes("Development"), `${titles}`);
  for (const [index, title] of titles.entries()) {
    await entries.nth(index).click();
    await shows(page, title);
    await look(title);
    await button(page, "Back").click();
  }
}

/** The tutorial's table can be saved, and every page and picture is there. */
async function readsEverything(page) {
  await link(page, "Follow the tutorial").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    link(page, "links.csv").click(),
  ]);
  assert.equal(download.suggestedFilename(), "links.csv");
  assert.deepEqual(readFileSync(await download.path()), readFileSync(TABLES[0]));
  const widths = [];
  await eachPage(page, async () => {
    widths.push(
      ...(await help(page)
        .locator("img")
        .evaluateAll((all) => all.map((image) => image.naturalWidth))),
    );
  });
  assert.ok(widths.length >= 8 && widths.every((width) => width > 0), `${widths}`);
}

test("the help works offline, though it was never opened before", async () => {
  const host = await serveSite({ port: 0, base: "/class/" });
  try {
    await visit({ site: host.url, serviceWorkers: "allow" }, async (page) => {
      await page.getByText("works offline").waitFor();
      await host.close();
      const later = await page.context().newPage();
      await later.goto(host.url);
      await readsEverything(later);
    });
  } finally {
    await host.close();
  }
});

test("the help works in the single file, alone on a disk", async () => {
  const path = join(scratch, "alone.html");
  cpSync(join(DIST, "coterie.html"), path);
  await visit({ site: pathToFileURL(path).href, offline: true }, readsEverything);
});

test("the help keeps the work, the address and the reader's place", async () => {
  await visit({ fragment: "#method=leiden&seed=7" }, async (page) => {
    await drop(page, TABLES);
    await result(page);
    await page.click(".card strong");
    const state = async () => [
      page.url(),
      await result(page),
      await page.locator(".card.picked").count(),
    ];
    const before = await state();

    await link(page, "Which method?").press("Enter");
    await shows(page, "Which method?");
    await page.keyboard.press("Escape");
    await isClosed(page);
    assert.equal(await focusedText(page), "Which method?");

    await link(page, "Can I trust this?").click();
    await link(page, "The test is described here").press("Enter");
    await shows(page, "Auto");
    assert.equal(await focusedText(page), "Structure");
    const [heading, sheet] = await Promise.all(
      [page.locator(":focus"), help(page).getByRole("region")].map((each) => each.boundingBox()),
    );
    assert.ok(Math.abs(heading.y - sheet.y) < 2);

    const place = await scrollTop(page);
    for (const close of [
      () => button(help(page), "Close").click(),
      () => page.keyboard.press("Escape"),
    ]) {
      await close();
      await isClosed(page);
      await link(page, "Help").click();
      await shows(page, "Auto");
      assert.equal(await scrollTop(page), place);
    }
    await button(page, "Back").click();
    await shows(page, "Can I trust this?");
    await page.keyboard.press("Escape");
    assert.deepEqual(await state(), before);
  });
});

test("the keys scroll the help, and do not turn a presented lesson", async () => {
  await visit({ fragment: "#lesson=cesna" }, async (page) => {
    await button(page, "Present").click();
    await result(page);
    const address = page.url();
    // The panel that holds the link is hidden in some steps.
    await page.locator("a[href='?help=trust']").dispatchEvent("click");
    await shows(page, "Can I trust this?");
    await page.keyboard.press("PageDown");
    await eventually(async () => assert.ok((await scrollTop(page)) > 0));
    assert.equal(page.url(), address);
  });
});

test("an address can name a topic, and an unknown topic gives the contents", async () => {
  for (const [topic, title] of [
    ["methods/auto:structure", "Auto"],
    ["gone", "Help"],
  ]) {
    await visit({ fragment: `?help=${topic}#method=leiden` }, async (page) => {
      await shows(page, title);
      assert.match(page.url(), /\/#method=leiden$/);
    });
  }
});

test("the first screen needs none of the help, and says so if it cannot be loaded", async () => {
  const asked = [];
  const before = (context) =>
    context.route("**/manual-*.json", (route) =>
      asked.push(route) > 1 ? route.continue() : route.abort(),
    );
  await visit({ before, mayLog: /Failed to load/ }, async (page) => {
    await page.waitForLoadState("networkidle");
    assert.equal(asked.length, 0);
    await link(page, "Help").click();
    await page.getByText("The help could not be loaded.").waitFor();
    await link(page, "Help").click();
    await shows(page, "Help");
  });
});

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`each page of the ${colorScheme} help fits ${width} pixels, and passes axe`, async () => {
    await visit({ colorScheme, viewport: { width, height: 740 } }, async (page) => {
      await link(page, "Help").click();
      await eachPage(page, async (title) => {
        const overflow = await help(page)
          .getByRole("region")
          .evaluate((sheet) => sheet.scrollWidth - sheet.clientWidth);
        assert.equal(overflow, 0, title);
        await assertAccessible(page, title);
      });
    });
  });
}
