// The page on any host, offline, and from disk.

import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { DIST, serveSite } from "../../scripts/serve.mjs";
import {
  button,
  detect,
  downloaded,
  drop,
  eventually,
  pixelsByCommunity,
  planted,
  result,
  scratch,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=2000", "communities=4");
const serviceWorkers = "allow";

async function mainJob(page, threads) {
  await drop(page, network);
  assert.deepEqual(await result(page), detect(...network));
  assert.match(await page.textContent(".run-line"), new RegExp(`on ${threads} thread`));
  await settles(page);
  assert.ok((await pixelsByCommunity(page)).every((places) => places.length > 1000));
  assert.match(`${await downloaded(page, "A report")}`, /4 communities by Auto/);
}

/** A host that sets no headers, with the site under a path. */
async function onOwnHost(folder, journey) {
  const host = await serveSite({ port: 0, isolated: false, base: "/class/2/", folder });
  try {
    await visit({ site: host.url, fragment: "#threads=2", serviceWorkers }, (page) =>
      journey(page, host),
    );
  } finally {
    await host.close();
  }
}

test("a host without headers gets threads after one reload, and then is not needed", async () => {
  await onOwnHost(DIST, async (page, host) => {
    await page.getByText("works offline").waitFor();
    await eventually(async () => assert.ok(await page.evaluate(() => crossOriginIsolated)));
    await page.getByText("works offline").waitFor();
    await mainJob(page, 2);
    await button(page, "Close and forget").click();

    await host.close();
    const later = await page.context().newPage();
    await later.goto(`${host.url}index.html#threads=2`);
    await mainJob(later, 2);
    await later.evaluate(() => location.assign("#lesson=senc"));
    await later.waitForSelector(".player");
  });
});

test("a new version takes the place of the old, whose open tab goes on working", async () => {
  const folder = join(scratch, "site");
  cpSync(DIST, folder, { recursive: true });
  const kept = (page) => page.evaluate(async () => (await caches.keys()).length);
  await onOwnHost(folder, async (page) => {
    await eventually(async () => assert.ok(await page.evaluate(() => crossOriginIsolated)));
    await page.getByText("works offline").waitFor();
    // Every file gets another name, as if all had changed.
    const names = readdirSync(join(folder, "assets"));
    for (const name of names)
      renameSync(join(folder, "assets", name), join(folder, "assets", `new-${name}`));
    const scripts = names
      .filter((name) => name.endsWith(".js"))
      .map((name) => `assets/new-${name}`);
    for (const path of ["index.html", "service-worker.js", ...scripts].map((each) =>
      join(folder, each),
    )) {
      const text = names.reduce(
        (all, name) => all.replaceAll(name, `new-${name}`),
        readFileSync(path, "utf8"),
      );
      writeFileSync(
        path,
        text.replace(/(version["`]?:\s*["`])/, path.endsWith("worker.js") ? "$1new" : "$1"),
      );
    }
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await page.getByText("A new version is ready").waitFor();
    await mainJob(page, 2);
    assert.equal(await kept(page), 2);

    await page.reload();
    assert.match(await page.getAttribute("script[src]", "src"), /new-index/);
    assert.deepEqual(await result(page), detect(...network));
    await eventually(async () => assert.equal(await kept(page), 1));
  });
});

test("the single file works from disk, on one thread, and says so", async () => {
  const path = join(scratch, "alone.html");
  cpSync(join(DIST, "coterie.html"), path);
  await visit({ site: pathToFileURL(path).href, offline: true }, async (page) => {
    assert.ok(await page.getByText("opened from disk, so it computes on one thread").isVisible());
    await mainJob(page, 1);
    await page.evaluate(() => location.assign("#lesson=kgcd"));
    await page.getByText("KGCD, seed").waitFor();
  });
});

test("the policy lets neither the page nor its engine reach another origin", async () => {
  const other = await serveSite({ port: 0, isolated: false });
  const tries = (url) =>
    fetch(url, { mode: "no-cors" }).then(
      () => "sent",
      () => "refused",
    );
  try {
    for (const site of ["isolated", "plain", pathToFileURL(join(DIST, "coterie.html")).href]) {
      await visit(
        {
          site,
          serviceWorkers,
          fragment: "#example=clubs&threads=1",
          mayLog: /Content Security Policy/,
        },
        async (page) => {
          await page.waitForSelector("body[data-state=ready]");
          for (const place of [page, ...page.workers()])
            assert.equal(await place.evaluate(tries, other.url), "refused");
        },
      );
    }
  } finally {
    await other.close();
  }
});

test("files and settings are taken before the engine has arrived", async () => {
  const arrival = {};
  const gate = new Promise((open) => Object.assign(arrival, { open }));
  const before = (context) =>
    context.route("**/*.wasm", (route) => gate.then(() => route.continue()));
  await visit({ before }, async (page) => {
    await page.selectOption("#method", "cesna");
    await page.getByLabel("Number of communities", { exact: true }).fill("4");
    await page.keyboard.press("Enter");
    await drop(page, network);
    await page.getByText("Loading the engine").waitFor();
    arrival.open();
    assert.deepEqual(
      await result(page),
      detect(...network, "--method=cesna", "--set=communities=4"),
    );
  });
});

test("the downloads are within their budgets", () => {
  const assets = (pattern) =>
    readdirSync(join(DIST, "assets"))
      .filter((name) => pattern.test(name))
      .map((name) => readFileSync(join(DIST, "assets", name)));
  const scripts = assets(/\.js$/).reduce((sum, bytes) => sum + gzipSync(bytes).length, 0);
  assert.ok(scripts < 150_000, `${scripts}`);
  assert.ok(assets(/\.wasm\.br$/)[0].length < 1_600_000);
});
