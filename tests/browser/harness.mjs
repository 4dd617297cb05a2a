// A served site and a browser for one test file, and pages that must raise no error.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after } from "node:test";
import { setTimeout } from "node:timers/promises";
import axe from "axe-core";
import { launchBrowser } from "../../scripts/browser.mjs";
import { serveSite } from "../../scripts/serve.mjs";
import { root } from "../../scripts/shell.mjs";

export const program = join(process.env.CARGO_TARGET_DIR ?? join(root, "target"), "debug/coterie");
export const scratch = mkdtempSync(join(tmpdir(), "coterie-"));
const browser = await launchBrowser();
export const sites = {
  isolated: await serveSite({ port: 0 }),
  plain: await serveSite({ port: 0, isolated: false, base: "/some/path/" }),
};

after(async () => {
  await Promise.all([browser.close(), sites.isolated.close(), sites.plain.close()]);
  rmSync(scratch, { recursive: true });
});

export const coterie = (...args) =>
  execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28 });

/** The paths of a generated network's files. */
export function planted(...settings) {
  const folder = mkdtempSync(join(scratch, "network-"));
  const sets = settings.flatMap((setting) => ["--set", setting]);
  return coterie("generate", "planted", "-o", folder, ...sets)
    .trim()
    .split("\n");
}

export const file = (name, text) => ({ name, text });

/** Runs `journey` on a new page. It must log no error, and ask nothing of another origin. */
export async function visit(
  { fragment = "", site = "isolated", before, mayLog, ...device },
  journey,
) {
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    // It would isolate the plain host, and answer in place of the routes of tests.
    serviceWorkers: "block",
    ...device,
  });
  const url = sites[site]?.url ?? site;
  const [errors, requests] = [[], []];
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => errors.push(error.error().message));
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  try {
    await before?.(context);
    const page = await context.newPage();
    await page.goto(url + fragment);
    await journey(page);
  } finally {
    await context.close();
  }
  assert.deepEqual(
    errors.filter((error) => !mayLog?.test(error)),
    [],
  );
  const origins = new Set(
    requests.filter((url) => !/^(data|blob):/.test(url)).map((url) => new URL(url).origin),
  );
  assert.deepEqual([...origins], [new URL(url).origin]);
}

/** Drops paths, or what `file` makes, as a drag from the desktop does. */
export async function drop(page, files) {
  const read = (path) => file(basename(path), readFileSync(path, "utf8"));
  const contents = files.map((each) => (typeof each === "string" ? read(each) : each));
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const { name, text } of all) transfer.items.add(new File([text], name));
    return transfer;
  }, contents);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export const reaches = (page, state) =>
  page.waitForSelector(`body[data-state=${state}]`, { timeout: 90_000 });

export const result = (page) => page.evaluate(() => window.coterie.result());

export async function settles(page) {
  await page.waitForSelector("body:not([data-state=working]) canvas");
  await nextFrame(page);
  await page.waitForFunction(() => !document.querySelector("canvas[aria-busy=true]"));
}

export const nextFrame = (page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

/** For each community's card, where the canvas has its colour. */
export const pixelsByCommunity = (page, swatches = ".card .badge") =>
  page.evaluate((swatches) => {
    const canvas = [...document.querySelectorAll("canvas")].at(-1);
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const colours = [...document.querySelectorAll(swatches)].map(({ style }) =>
      style.backgroundColor.match(/\d+/g),
    );
    const found = colours.map(() => []);
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 254) continue;
      // Blending in WebGL can be off by one.
      const isIt = (colour) =>
        colour.every((channel, place) => Math.abs(channel - data[at + place]) <= 1);
      found[colours.findIndex(isIt)]?.push([
        (at / 4) % canvas.width,
        Math.floor(at / 4 / canvas.width),
      ]);
    }
    return found;
  }, swatches);

export const mean = (places, axis) =>
  places.reduce((sum, place) => sum + place[axis], 0) / places.length;

export const picture = (page) =>
  page
    .locator("canvas")
    .last()
    .evaluate((canvas) => canvas.toDataURL());

export const button = (page, name) =>
  page.getByRole("button", { name, exact: typeof name === "string" });

export const detect = (...args) => JSON.parse(coterie("detect", "--json", ...args));

/** Waits until `check` throws no more, for what follows an answer of the engine. */
export async function eventually(check) {
  for (let tries = 1; ; tries++) {
    try {
      return await check();
    } catch (error) {
      if (tries === 200) throw error;
      await setTimeout(100);
    }
  }
}

/** Points at a node of a community. Returns where that is on the canvas, and the node's name. */
export async function pointAtMember(page, community) {
  const places = (await pixelsByCommunity(page))[community];
  // Some of these pixels are the community's number, or its outline.
  for (const [x, y] of places.filter((_, at) => at % 97 === 50)) {
    await page.locator("canvas").last().hover({ position: { x, y } });
    const text = await page
      .getByRole("tooltip")
      .textContent({ timeout: 2000 })
      .catch(() => "");
    if (/ links?/.test(text)) return { x, y, name: await page.textContent(".tooltip strong") };
  }
  assert.fail("no node is drawn in that colour");
}

export async function downloaded(page, title) {
  if (!(await page.isVisible(".downloads"))) await page.getByText("Save or export").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.locator(".downloads").getByRole("button", { name: title }).click(),
  ]);
  return readFileSync(await download.path());
}

/** Presses a button that starts a download, and returns the file's bytes. */
export async function saved(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await download.path());
}

/** Saves the table or chart of the open tab, and returns its text. */
export const savedView = async (page) => `${await saved(page, "Save this table or chart")}`;

/** Puts `script` before the code of the page's workers. */
export const inWorkers = (script) => (context) =>
  context.route("**/assets/{engine,painter}-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `(${script})();\n${await response.text()}` });
  });

/** Puts a record into the browser's store. Its files, result and positions may be plain JSON. */
export const putInStore = (page, key, record) =>
  page.evaluate(
    ([key, record]) =>
      new Promise((done) => {
        indexedDB.open("coterie").onsuccess = ({ target: { result: base } }) => {
          const store = base.transaction("last-work", "readwrite").objectStore("last-work");
          if (record.files)
            record.files = record.files.map(({ name, text }) => new File([text], name));
          if (record.result) record.result = new Blob([record.result]);
          if (record.positions) record.positions = Float32Array.from(record.positions);
          store.put(key.includes("/run/") ? record.result : record, key).onsuccess = () => done();
        };
      }),
    [key, record],
  );

/** Lists the headings of the works in the browser's store. */
export const storedWorks = (page) =>
  page.evaluate(
    () =>
      new Promise((done) => {
        indexedDB.open("coterie").onsuccess = ({ target: { result: base } }) => {
          const store = base.transaction("last-work", "readwrite").objectStore("last-work");
          store.getAll().onsuccess = ({ target }) =>
            done(target.result.filter(({ revision }) => revision));
        };
      }),
  );

export const hasStoredRun = (page) =>
  eventually(async () => {
    const [latest] = (await storedWorks(page)).sort((a, b) => b.time - a.time);
    assert.ok(latest.runCount > 0);
  });

export async function assertAccessible(page, state) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const grave = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  assert.deepEqual(
    grave.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${state}, ${id}: ${html}`)),
    [],
  );
}
