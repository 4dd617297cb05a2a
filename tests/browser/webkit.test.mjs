// The main journey in WebKitGTK, with and without shared memory, served and from disk.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { DIST } from "../../scripts/serve.mjs";
import { findWebKit } from "../../scripts/setup.mjs";
import { detect, eventually, planted, sites } from "./harness.mjs";

const skip = !findWebKit() && "WebKit is absent";
const network = planted("nodes=2000", "communities=4");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Opens `url` by plain WebDriver calls, and gives `journey` a way to run a function there. */
async function inWebKit(url, env, journey) {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["-a", "WebKitWebDriver", `--port=${port}`], {
    env: { ...process.env, ...env },
    stdio: "ignore",
    detached: true,
  });
  const post = async (path, body) => {
    const request = { method: "POST", body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, request);
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  try {
    const capabilities = { alwaysMatch: { timeouts: { script: 90_000 } } };
    const { sessionId } = await eventually(() => post("", { capabilities }));
    await post(`/${sessionId}/url`, { url });
    await journey((code, ...args) =>
      post(`/${sessionId}/execute/sync`, { script: `return (${code})(...arguments)`, args }),
    );
  } finally {
    process.kill(-driver.pid);
  }
}

const PLACES = {
  served: sites.isolated.url,
  "from disk": pathToFileURL(join(DIST, "coterie.html")).href,
};

for (const [place, url] of Object.entries(PLACES)) {
  for (const isShared of [false, true]) {
    test(`the main journey works in WebKit, ${place}, ${isShared ? "with" : "without"} shared memory`, {
      skip,
    }, async () => {
      const env = { JSC_useSharedArrayBuffer: `${Number(isShared)}` };
      await inWebKit(`${url}#threads=2`, env, async (run) => {
        const files = network.map((path) => [basename(path), readFileSync(path, "utf8")]);
        const json = await run(async (files) => {
          const input = document.querySelector("input[type=file]");
          const transfer = new DataTransfer();
          for (const [name, text] of files) transfer.items.add(new File([text], name));
          input.files = transfer.files;
          input.dispatchEvent(new Event("change", { bubbles: true }));
          return JSON.stringify(await window.coterie.result());
        }, files);
        assert.deepEqual(JSON.parse(json), detect(...network));
        const text = (selector) =>
          eventually(() =>
            run((selector) => document.querySelector(selector).textContent, selector),
          );
        const threads = isShared && place === "served" ? 2 : 1;
        assert.match(await text(".run-line"), new RegExp(`on ${threads} thread`));
        await text("canvas[data-renderer][aria-busy=false]");

        // A new name goes through the stored form of the result, as every export does.
        await run(() => document.querySelector(".card .link").click());
        await text(".card input");
        await run(() => {
          const input = Object.assign(document.querySelector(".card input"), { value: "Mine" });
          input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
        });
        assert.equal(
          await run(async () => (await window.coterie.result()).communities[0].label),
          "Mine",
        );

        await run(() => document.querySelector("a[href='?help=trust']").click());
        assert.equal(await text("dialog h1"), "Can I trust this?");
      });
    });
  }
}
