import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { ensureWasmToolchain } from "./toolchain.mjs";

/** Leaves only a mock Rust on the PATH. It has the library's source, and links with `linker` alone. */
function useRustThatLinksWith(linker) {
  const folder = mkdtempSync(join(tmpdir(), "coterie-rust-"));
  mkdirSync(join(folder, "lib/rustlib/src/rust/library/std"), { recursive: true });
  const script = `#!/bin/sh
case "$*" in
  "--print sysroot") echo "${folder}" ;;
  *-Clinker=${linker}) ;;
  *) exit 1 ;;
esac`;
  writeFileSync(join(folder, "rustc"), script, { mode: 0o755 });
  vi.stubEnv("PATH", folder);
  vi.stubEnv("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "");
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
}

test.each(["rust-lld", "wasm-ld"])("the build uses %s if that is what links", (linker) => {
  useRustThatLinksWith(linker);
  expect(ensureWasmToolchain().env).toEqual({ CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker });
});

test("a Rust with the source but no linker, as Homebrew's, is refused before any build", () => {
  useRustThatLinksWith("nothing");
  expect(ensureWasmToolchain).toThrow("brew install lld");
});
