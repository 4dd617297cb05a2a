// What all bundles share, and the parts that they are made from, in target/generated/.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, mergeConfig } from "vite";
import { buildExamples } from "./examples/index.mjs";
import { writeManual } from "./manual/index.mjs";
import { writeNotices } from "./notices.mjs";
import { generated, root } from "./shell.mjs";
import { buildWasm } from "./wasm.mjs";

const glue = join(generated, "wasm/coterie.js");

/** @param {import("vite").InlineConfig} config */
export function bundle(config) {
  const alias = [
    { find: "coterie-wasm", replacement: glue },
    { find: /^.*workerHelpers\.no-bundler\.js$/, replacement: join(root, "www/engine/pool.ts") },
  ];
  const common = {
    root,
    configFile: false,
    base: "./",
    publicDir: false,
    logLevel: "warn",
    resolve: { alias },
  };
  return build(mergeConfig(common, config));
}

/**
 * Bundles a worker as one classic script, so that it also runs from a blob.
 * @param {string} entry
 * @param {string} outDir
 * @param {string} name
 * @param {Record<string, string>} define
 */
export function bundleWorker(entry, outDir, name, define = {}) {
  const lib = {
    entry,
    name,
    formats: /** @type {["iife"]} */ (["iife"]),
    fileName: () => `${name}.js`,
  };
  return bundle({
    define: { "import.meta.url": '""', ...define },
    build: { outDir, emptyOutDir: false, lib: { ...lib, name: "worker" } },
  });
}

/** Loads the engine on this thread, without a pool. */
export async function loadWasm() {
  // The thread pool's helper listens for messages as it loads, as if in a worker.
  Object.assign(globalThis, { self: new EventTarget() });
  /** @type {typeof import("coterie-wasm")} */
  const wasm = await import(pathToFileURL(glue).href);
  wasm.initSync({ module: readFileSync(join(generated, "wasm/coterie_bg.wasm")) });
  Reflect.deleteProperty(globalThis, "self");
  return wasm;
}

export async function generate() {
  await buildWasm();
  const wasm = await loadWasm();
  const registry = {
    methods: wasm.methods(),
    generators: wasm.generators(),
    exports: wasm.exportFormats(),
  };
  writeFileSync(join(generated, "registry.json"), JSON.stringify(registry));
  buildExamples();
  writeManual();
  writeNotices();
  await bundleWorker("www/engine/worker.ts", join(generated, "workers"), "engine");
  await bundleWorker("www/paint/worker.ts", join(generated, "workers"), "painter");
}
