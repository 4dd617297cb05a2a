// These tests need no WebAssembly build and no browser. Unit tests lie beside their code.

import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["{www,api,scripts}/**/*.test.{ts,mjs}", "tests/*.test.mjs"] },
});
