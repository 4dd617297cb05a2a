// Builds dist/: the static site, its service worker, and the whole app in one file.

import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { bundle, bundleWorker } from "./bundle.mjs";
import { ISOLATION, POLICY, policyOf } from "./headers.mjs";
import { DIST } from "./serve.mjs";
import { generated, root } from "./shell.mjs";

const digest = (/** @type {string} */ text) => createHash("sha256").update(text).digest("base64");

/**
 * @param {string} page
 * @param {string} policy
 */
const withPolicy = (page, policy) =>
  page.replace(
    /<meta charset[^>]*>/,
    `$&\n    <meta http-equiv="Content-Security-Policy" content="${policy}" />`,
  );

async function buildPage() {
  await bundle({ build: { assetsInlineLimit: 0, modulePreload: false } });
  const path = join(DIST, "index.html");
  const page = withPolicy(readFileSync(path, "utf8"), POLICY);
  writeFileSync(path, page);

  const files = readdirSync(join(DIST, "assets")).map((name) => `assets/${name}`);
  const release = {
    version: digest(page + files),
    script: page.match(/src="\.\/(assets\/[^"]+\.js)"/)?.[1],
    files,
  };
  await bundleWorker("www/platform/service-worker.ts", DIST, "service-worker", {
    RELEASE: JSON.stringify(release),
  });

  const rules = {
    "/*": ISOLATION,
    "/assets/*": {
      "Content-Security-Policy": POLICY,
      "Cache-Control": "public, max-age=31536000, immutable",
    },
  };
  const lines = Object.entries(rules).flatMap(([paths, headers]) => [
    paths,
    ...Object.entries(headers).map((header) => `  ${header.join(": ")}`),
  ]);
  writeFileSync(join(DIST, "_headers"), `${lines.join("\n")}\n`);
}

/** Adds the engine's Brotli form, for hosts that send it. That is slow, so it is cached. */
export function precompress() {
  const name = readdirSync(join(DIST, "assets")).find((each) => each.endsWith(".wasm"));
  const kept = join(generated, "wasm", `${name}.br`);
  // The default window is smaller than the engine.
  const params = { [constants.BROTLI_PARAM_LGWIN]: constants.BROTLI_MAX_WINDOW_BITS };
  if (!existsSync(kept))
    writeFileSync(kept, brotliCompressSync(readFileSync(join(DIST, `assets/${name}`)), { params }));
  copyFileSync(kept, join(DIST, `assets/${name}.br`));
}

async function buildSingleFile() {
  const { output } = /** @type {import("vite").Rolldown.RolldownOutput} */ (
    await bundle({
      mode: "single",
      build: {
        write: false,
        assetsInlineLimit: () => true,
        chunkSizeWarningLimit: Infinity,
        cssCodeSplit: false,
        modulePreload: false,
        rolldownOptions: { input: "www/main.tsx", output: { codeSplitting: false } },
      },
    })
  );
  const code = output[0].code.replace(/<(\/script|!--)/gi, "\\x3c$1");
  const style = output
    .map((each) => (each.type === "asset" && each.fileName.endsWith(".css") ? each.source : ""))
    .join("");
  const hashOf = (/** @type {string} */ text) => `'sha256-${digest(text)}'`;
  const policy = policyOf({
    script: hashOf(code),
    style: hashOf(style),
    worker: "blob:",
    connect: "data:",
    img: "data:",
  });
  const logo = `data:image/svg+xml;base64,${readFileSync(join(root, "www/logo.svg"), "base64")}`;
  const page = withPolicy(readFileSync(join(root, "index.html"), "utf8"), policy)
    .replace("/www/logo.svg", logo)
    .replace(
      /<script.*<\/script>/,
      () => `<style>${style}</style>\n<script type="module">${code}</script>`,
    );
  writeFileSync(join(DIST, "coterie.html"), page);
}

export async function buildSite() {
  await buildPage();
  await buildSingleFile();
}
