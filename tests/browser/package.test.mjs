// The npm package, as `npm pack` makes it, away from the checkout.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serveSite } from "../../scripts/serve.mjs";
import { npmTool } from "../../scripts/shell.mjs";
import { coterie, detect, planted, result, scratch, visit } from "./harness.mjs";

const network = planted("nodes=2000", "communities=8");
const contents = (paths) =>
  Object.fromEntries(paths.map((path) => [basename(path), readFileSync(path, "utf8")]));

const project = join(scratch, "project");
mkdirSync(project);
const run = (program, ...args) =>
  execFileSync(program, args, { cwd: project, encoding: "utf8", timeout: 120_000 });
const tarball = execFileSync(
  "npm",
  ["pack", "--silent", "--ignore-scripts", `--pack-destination=${project}`],
  { encoding: "utf8" },
)
  .trim()
  .split("\n")
  .at(-1);
writeFileSync(join(project, "package.json"), '{ "type": "module" }');
run("npm", "install", "--prefer-offline", "--no-audit", `./${tarball}`);
const installed = join(project, "node_modules/coterie");
const { load, methods } = await import(pathToFileURL(join(installed, "lib/coterie.js")));

test("in Node.js it gives the command line's results and files", async () => {
  assert.deepEqual(
    methods.map(({ id }) => id),
    JSON.parse(coterie("methods", "--json")).map(({ id }) => id),
  );
  const opened = await load(contents(network.slice(0, 2)), { truth: "tags", threads: 2 });
  const steps = [];
  const found = await opened.detect({
    method: "leiden",
    params: { resolution: 2 },
    seed: 4,
    onProgress: (now) => steps.push(now),
  });
  const flags = [
    ...network.slice(0, 2),
    "--truth=tags",
    "--method=leiden",
    "--set=resolution=2",
    "--seed=4",
  ];
  assert.deepEqual(found, detect(...flags, "-o", join(project, "graph.gexf")));
  assert.ok(opened.summary.nodes === 2000 && steps.length > 0);
  assert.ok(
    (await (await opened.export(found, "gexf")).text()) ===
      readFileSync(join(project, "graph.gexf"), "utf8"),
  );
  opened.close();
  await assert.rejects(opened.detect(), /closed/);
});

test("a run can be aborted, and bad input is refused with the network still usable", async () => {
  const [opened, stopping] = [await load(contents(network)), new AbortController()];
  const slow = {
    method: "cesna",
    params: { alpha: "auto", lambda: "auto" },
    signal: stopping.signal,
  };
  await assert.rejects(opened.detect({ ...slow, onProgress: () => stopping.abort() }), {
    name: "AbortError",
  });
  await assert.rejects(
    opened.detect({ method: "leiden", params: { resolution: -1 } }),
    /from 0.01 to 100/,
  );
  await assert.rejects(opened.detect({ seed: 1.5 }), /seed must be a whole number/);
  assert.deepEqual(
    await opened.detect({ method: "louvain" }),
    detect(...network, "--method=louvain"),
  );
  opened.close();
  await assert.rejects(load({ "e.csv": "source,target\na,b\nc\n" }), /e\.csv, line 3/);
  await assert.rejects(load({ "e.csv": "a,b\nb,c\n" }, { truth: "team" }), /"team" fits nothing/);
  await assert.rejects(load("edges.csv"), TypeError);
});

test("the example in docs/api.md type-checks, runs, and lets Node.js exit", () => {
  const [, code] = readFileSync("docs/api.md", "utf8").match(/```js\n(.*?)```/s);
  writeFileSync(join(project, "example.js"), code.replace("network.close();", ""));
  run(
    npmTool("tsc"),
    "--ignoreConfig",
    "--checkJs",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "example.js",
  );
  assert.match(run(process.execPath, "example.js"), /Ada.*Ben.*Cleo/s);
});

test("another page uses it, with threads and without", async () => {
  const folder = join(project, "site");
  cpSync(join(installed, "lib"), folder, { recursive: true });
  writeFileSync(
    join(folder, "index.html"),
    '<!doctype html><title>Mine</title><link rel="icon" href="data:,">',
  );
  for (const isolated of [true, false]) {
    const host = await serveSite({ port: 0, folder, isolated });
    await visit({ site: host.url }, async (page) => {
      const found = await page.evaluate(
        async (files) => (await (await import("./coterie.js")).load(files)).detect(),
        contents(network),
      );
      assert.deepEqual(found, detect(...network));
    }).finally(host.close);
  }
});

test("coterie-web serves the app", async () => {
  const server = spawn(join(project, "node_modules/.bin/coterie-web"), ["--port", "0"]);
  try {
    const [site] = `${await once(server.stdout, "data")}`.match(/http\S+/);
    await visit({ site }, async (page) => {
      await page.setInputFiles("input[type=file]", network);
      assert.deepEqual(await result(page), detect(...network));
      assert.ok(await page.evaluate(() => crossOriginIsolated));
    });
  } finally {
    server.kill();
  }
});
