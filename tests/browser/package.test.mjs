// The npm package, as `npm pack` makes it, away from the checkout.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import Graph from "graphology";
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
const { fromGraph, load, methods } = await import(pathToFileURL(join(installed, "lib/coterie.js")));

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
  // The run interrupts the layout that the export needs.
  const exporting = opened.export(found, "gexf");
  const scope = { nodes: "links > 8", largest_component: true };
  const part = await opened.detect({ method: "leiden", params: { resolution: 2 }, seed: 4, scope });
  assert.ok((await (await exporting).text()) === readFileSync(join(project, "graph.gexf"), "utf8"));
  assert.deepEqual(part, detect(...flags, "--nodes=links > 8", "--largest-component"));
  assert.ok(part.out_of_scope.length > 0);
  await assert.rejects(opened.detect({ scope: { minDegree: 2 } }), /no "minDegree"/);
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

test("a graph from memory gives the result of its files, and opens again from a project", async () => {
  const path = "node_modules/vega-datasets/data/miserables.json";
  const { nodes, links } = JSON.parse(readFileSync(path, "utf8"));
  const graph = new Graph({ type: "undirected" });
  for (const { name, group } of nodes) graph.addNode(name, { group });
  for (const { source, target, value } of links)
    graph.addEdge(nodes[source].name, nodes[target].name, { value });
  const [edgeFile, nodeFile] = ["edges.csv", "nodes.csv"].map((name) => join(project, name));
  const edges = graph.mapEdges((_, { value }, source, target) => [source, target, value]);
  writeFileSync(edgeFile, ["source,target,weight", ...edges].join("\n"));
  writeFileSync(
    nodeFile,
    ["id,group", ...nodes.map(({ name, group }) => [name, group])].join("\n"),
  );
  const expected = detect(edgeFile, nodeFile, "--type=group=category");

  const types = { group: "category" };
  const records = { nodes: nodes.map(({ name, group }) => ({ id: name, group })), edges };
  const [first, second] = [
    await fromGraph(graph, { weight: "value", types }),
    await fromGraph(records, { types }),
  ];
  const found = await first.detect();
  assert.deepEqual(found, expected);
  assert.deepEqual(await second.detect(), expected);
  await assert.rejects(second.export(found, "table"), /no result of this network/);

  const saved = join(project, "memory.coterie");
  writeFileSync(saved, Buffer.from(await (await first.export(found, "project")).arrayBuffer()));
  assert.deepEqual(detect(saved), expected);
  first.close();
  second.close();
  await assert.rejects(
    fromGraph({ nodes: [{ id: 1, age: Infinity }], edges: [[1, 2]] }),
    /"1" has "Infinity" in "age"/,
  );
});

const typeCheck = (name) =>
  run(
    npmTool("tsc"),
    "--ignoreConfig",
    "--checkJs",
    "--noEmit",
    "--strict",
    "--skipLibCheck",
    "--module",
    "nodenext",
    name,
  );

test("the examples in docs/api.md type-check, run, and let Node.js exit", () => {
  const examples = [...readFileSync("docs/api.md", "utf8").matchAll(/```js\n(.*?)```/gs)];
  assert.equal(examples.length, 2);
  for (const [, code] of examples) {
    writeFileSync(join(project, "example.js"), code.replace("network.close();", ""));
    typeCheck("example.js");
    assert.match(run(process.execPath, "example.js"), /Ada.*Ben.*Cleo/s);
  }
});

test("the types name every key of a result, and take a graphology graph", () => {
  const small = planted("nodes=60", "communities=3", "link_noise=0.9");
  const results = ["auto", "cesna", "kernels", "late-fusion"].map((method) =>
    detect(...small, `--method=${method}`, "--stability=2", "--nodes=id != 3"),
  );
  // Without the index signatures, a key that the types lack is an error.
  const types = readFileSync(join(installed, "lib/coterie.d.ts"), "utf8");
  writeFileSync(join(project, "exact.d.ts"), types.replaceAll(/^ {2}\[other: string\].*/gm, ""));
  for (const name of ["graphology", "graphology-types"])
    cpSync(`node_modules/${name}`, join(project, "node_modules", name), { recursive: true });
  writeFileSync(
    join(project, "results.ts"),
    `import { UndirectedGraph } from "graphology";
     import { fromGraph, type Result } from "./exact.js";
     export const network = fromGraph(new UndirectedGraph<{ age: number }>());
     export const results: Result[] = ${JSON.stringify(results)};`,
  );
  typeCheck("results.ts");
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
