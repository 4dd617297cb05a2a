// Builds and lints the WebAssembly engine, with the settings in wasm-pack.toml.

import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { ensureBindgen, ensureWasmToolchain } from "./setup.mjs";
import { announce, root, run } from "./shell.mjs";

/**
 * @typedef {{
 *   target: string, "target-dir": string, "out-dir": string,
 *   cargo: Record<"build-std" | "small" | "target-features" | "link-args", string[]>,
 *   "wasm-bindgen": { args: string[] },
 * }} Settings
 */
const settingsPath = join(root, "wasm-pack.toml");
const settings = /** @type {Settings} */ (parse(readFileSync(settingsPath, "utf8")));

/**
 * @param {"cargo" | "clippy"} tool
 * @param {string[]} command
 * @param {string[]} compilerArgs
 */
function runForWasm(tool, command, compilerArgs = []) {
  const toolchain = ensureWasmToolchain();
  const features = settings.cargo["target-features"].map((feature) => `+${feature}`);
  const flags = [
    `-Ctarget-feature=${features.join(",")}`,
    ...settings.cargo["link-args"].map((arg) => `-Clink-arg=${arg}`),
  ];
  const args = [
    ...command,
    "--lib",
    "--locked",
    `--target=${settings.target}`,
    `--target-dir=${settings["target-dir"]}`,
    `-Zbuild-std=${settings.cargo["build-std"].join(",")}`,
    ...settings.cargo.small.map((name) => `--config=profile.release.package.${name}.opt-level="z"`),
  ];
  // RUSTC_BOOTSTRAP lets a stable compiler take -Zbuild-std.
  const env = { ...toolchain.env, RUSTC_BOOTSTRAP: "1", RUSTFLAGS: flags.join(" ") };
  run(toolchain[tool], [...args, "--", ...compilerArgs], env);
}

export function buildWasm() {
  const bindgen = ensureBindgen();
  announce("Building the WebAssembly engine");
  runForWasm("cargo", ["rustc", "--release", "--crate-type=cdylib"]);

  const built = join(root, settings["target-dir"], settings.target, "release/coterie.wasm");
  const outDir = join(root, settings["out-dir"]);
  const bound = join(outDir, "coterie_bg.wasm");
  const isOlder = (/** @type {string} */ path) => statSync(path).mtimeMs < statSync(bound).mtimeMs;
  if (existsSync(bound) && [built, settingsPath].every(isOlder)) return;
  rmSync(outDir, { recursive: true, force: true });
  run(bindgen, [built, "--out-dir", outDir, ...settings["wasm-bindgen"].args]);
}

export function lintWasm() {
  runForWasm("clippy", ["clippy", "--release"], ["-D", "warnings"]);
}
