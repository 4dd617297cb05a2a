// The entry of every npm script. Modules that need npm packages load only once those are there.

import { existsSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import {
  ensureBrowser,
  ensureLinters,
  ensurePackages,
  ensurePython,
  requirePrerequisites,
} from "./setup.mjs";
import { announce, npmTool, root, run, Stop, shared } from "./shell.mjs";

const pythonTool = (/** @type {string} */ name) => ensurePython("requirements.txt", "python")(name);

async function buildUncompressed() {
  await (await import("./bundle.mjs")).generate();
  announce("Building the page in dist/, and the package's module in lib/");
  await (await import("./site.mjs")).buildSite();
  await (await import("./library.mjs")).buildLibrary();
}

async function build() {
  await buildUncompressed();
  (await import("./site.mjs")).precompress();
}

async function start() {
  await buildUncompressed();
  const { DEFAULT_PORT, serveSite } = await import("./serve.mjs");
  const { url } = await serveSite({ port: Number(process.env.PORT ?? DEFAULT_PORT) });
  console.log(`\nCoterie is at ${url}\nPress Ctrl+C to stop.`);
}

/** The tests use the package as a user has it: from a wheel, and not from its source folder. */
function installWheel() {
  announce("Building the Python package, and installing it in target/python");
  const folder = join(root, "target/wheels");
  rmSync(folder, { recursive: true, force: true });
  const manifest = "--manifest-path=python/Cargo.toml";
  run(pythonTool("maturin"), ["build", manifest, "--profile=dev", "--out", folder]);
  const wheels = readdirSync(folder).map((name) => join(folder, name));
  const install = ["install", "--quiet", "--disable-pip-version-check", "--force-reinstall"];
  run(pythonTool("python"), ["-m", "pip", ...install, "--no-index", ...wheels]);
}

async function test() {
  announce("Testing the crate and the command line");
  // The tests that read the shared folder are marked as ignored, so that they show as skipped.
  run("cargo", ["test", "--locked", "--", ...(existsSync(shared) ? ["--include-ignored"] : [])]);
  announce("Testing the front end's logic, the scripts, and results on real networks");
  run(npmTool("vitest"), ["run"]);
  installWheel();
  announce("Testing the Python package and the Dask driver");
  const pytest = ["-B", "-m", "pytest", "--quiet", "-p", "no:cacheprovider"];
  run(pythonTool("python"), [...pytest, "python/tests", "tests/test_cluster.py"]);
  await build();
  await ensureBrowser();
  announce("Testing the page");
  const files = readdirSync(join(root, "tests/browser")).filter((name) => name.includes(".test."));
  const paths = files.map((name) => `tests/browser/${name}`);
  run(process.execPath, ["--test", "--test-concurrency=1", "--test-reporter=spec", ...paths]);
}

async function lint() {
  const { lintWasm } = await import("./wasm.mjs");
  ensureLinters();
  announce("Checking that folders use each other one way only");
  (await import("./layers/check.mjs")).checkLayers();
  announce("Linting Rust");
  run("cargo", ["fmt", "--all", "--check"]);
  run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", "--", "-D", "warnings"]);
  lintWasm();
  // The page's types are generated with the engine.
  await (await import("./bundle.mjs")).generate();
  announce("Linting and type-checking JavaScript and TypeScript");
  run(npmTool("biome"), ["ci", "--error-on-warnings"]);
  run(npmTool("tsc"), []);
  announce("Linting and type-checking Python");
  run(pythonTool("ruff"), ["check"]);
  run(pythonTool("ruff"), ["format", "--check"]);
  run(pythonTool("mypy"), []);
}

async function bench() {
  run("cargo", ["build", "--release", "--locked"]);
  await build();
  await (await import("../benches/main.mjs")).benchmark(process.argv.slice(3));
}

async function accuracy() {
  run("cargo", ["build", "--release", "--locked"]);
  (await import("../benches/accuracy.mjs")).writeAccuracy(process.argv.slice(3));
  run(npmTool("biome"), ["format", "--write", "docs/accuracy.md"]);
}

async function fuzz() {
  (await import("./fuzz.mjs")).fuzz(process.argv.slice(3));
}

async function screenshots() {
  await buildUncompressed();
  await (await import("./screenshots/index.mjs")).takeScreenshots();
}

/** @type {Record<string, () => Promise<void>>} */
const tasks = { start, build, prepare: build, test, lint, bench, accuracy, fuzz, screenshots };

// npm calls "prepare" for `npm pack` and for an install from git. It also calls it after installing
// this project's own dependencies, and then there is nothing to build.
const isOwnInstall =
  ["ci", "install"].includes(process.env.npm_command ?? "") &&
  resolve(process.env.INIT_CWD ?? "") === resolve(root);
if (process.argv[2] === "prepare" && isOwnInstall) process.exit();

try {
  const task = tasks[process.argv[2] ?? ""];
  if (!task) throw new Stop(`The tasks are ${Object.keys(tasks).join(", ")}.`);
  requirePrerequisites();
  ensurePackages();
  await task();
} catch (error) {
  if (!(error instanceof Stop)) throw error;
  console.error(`\n${error.message}`);
  process.exitCode = 1;
}
