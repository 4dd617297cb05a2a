// The front end's unit tests lie beside the code. They need no WebAssembly build and no browser.

import { defineConfig } from "vitest/config";

export default defineConfig({ test: { include: ["www/**/*.test.ts"] } });
