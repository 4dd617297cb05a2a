// Builds lib/: the npm package's module, with its types and the engine beside it.

import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./bundle.mjs";
import { generated, root } from "./shell.mjs";

export async function buildLibrary() {
  await bundle({
    build: { outDir: "lib", lib: { entry: "api/index.ts", formats: ["es"], fileName: "coterie" } },
  });
  copyFileSync(join(generated, "wasm/coterie_bg.wasm"), join(root, "lib/coterie.wasm"));
  copyFileSync(join(generated, "NOTICES.txt"), join(root, "lib/NOTICES.txt"));
  copyFileSync(join(root, "api/coterie.d.ts"), join(root, "lib/coterie.d.ts"));
}
