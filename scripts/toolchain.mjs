// Finds a Rust that can build threaded WebAssembly, or installs what it lacks.

import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installWithApt } from "./setup.mjs";
import { announce, attempt, locate, output, Stop } from "./shell.mjs";

/** @typedef {{ cargo: string, clippy: string, env: import("./shell.mjs").Environment }} Toolchain */

const LINKER_VARIABLE = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER";
/** Rust from rustup brings rust-lld. That from Homebrew or Debian needs one of LLVM's. */
const LINKERS = ["rust-lld", "wasm-ld-22", "wasm-ld"];
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "lld-22"];

/**
 * Threads need the standard library rebuilt, and so its source.
 * @param {string} rustc
 */
function hasSource(rustc) {
  const sysroot = output(rustc, ["--print", "sysroot"]);
  return sysroot !== undefined && existsSync(join(sysroot, "lib/rustlib/src/rust/library/std"));
}

/**
 * The first linker that links an empty module. The real build would only find out at its end.
 * @param {string} rustc
 */
function findLinker(rustc) {
  const folder = mkdtempSync(join(tmpdir(), "coterie-linker-"));
  const source = join(folder, "empty.rs");
  writeFileSync(source, "#![feature(no_core)]\n#![no_core]\n");
  const args = [
    source,
    "--target=wasm32-unknown-unknown",
    "--crate-type=cdylib",
    "--out-dir",
    folder,
  ];
  const links = (/** @type {string} */ linker) =>
    output(rustc, [...args, `-Clinker=${linker}`], { RUSTC_BOOTSTRAP: "1" }) !== undefined;
  const chosen = process.env[LINKER_VARIABLE];
  const linker = (chosen ? [chosen] : LINKERS).find(links);
  rmSync(folder, { recursive: true });
  return linker;
}

/**
 * @param {string} prefix The folder of its programs with a closing slash, or empty for the PATH.
 * @returns {Toolchain | undefined}
 */
function toolchainIn(prefix) {
  const rustc = `${prefix}rustc`;
  const cargo = `${prefix}cargo`;
  const linker = hasSource(rustc) && findLinker(rustc);
  if (!linker) return undefined;
  const programs = prefix ? { CARGO: cargo, RUSTC: rustc } : {};
  return { cargo, clippy: `${cargo}-clippy`, env: { ...programs, [LINKER_VARIABLE]: linker } };
}

/** @returns {Toolchain} */
export function ensureWasmToolchain() {
  const find = () => toolchainIn("") ?? (locate("apt-get") ? toolchainIn("/usr/bin/") : undefined);
  let toolchain = find();
  if (!toolchain && !hasSource("rustc") && locate("rustup")) {
    announce("Installing Rust's source with rustup");
    if (attempt("rustup", ["component", "add", "rust-src"])) toolchain = find();
  }
  if (!toolchain && installWithApt(DEBIAN_RUST)) toolchain = find();
  if (toolchain) return toolchain;
  throw new Stop(
    hasSource("rustc")
      ? "This Rust has no linker for WebAssembly. Install wasm-ld (with Homebrew, " +
          "`brew install lld`), or use Rust from https://rustup.rs."
      : "Rust's source is needed for threaded WebAssembly. Run `rustup component add rust-src`, " +
          `or on Debian 12 install ${DEBIAN_RUST.join(" ")}.`,
  );
}
