// Writes the manual that the page shows as its help, from the Markdown in docs/.

import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generated, root } from "../shell.mjs";
import { parsePage, readPages, targetOf } from "./pages.mjs";
import { ATTACHMENT, renderPage, topicOf } from "./render.mjs";

/** @typedef {import("./pages.mjs").Page} Page */

const FOR_DEVELOPERS = ["docs/architecture.md", "docs/development.md"];

/**
 * Lists the pages in the order of the README's table, with the topics that it gives them. A page
 * that the table lacks comes last.
 * @param {Page} readme
 * @param {Page[]} pages
 */
function contentsPage(readme, pages) {
  const rows = readme.tokens.flatMap((token) =>
    token.type === "table" ? /** @type {import("marked").Tokens.Table} */ (token).rows : [],
  );
  const entries = pages.map(({ path, anchors }) => {
    const row = rows.findIndex(([link]) => link?.text.includes(`](${path})`));
    const title = [...anchors.keys()][0]?.raw.replace(/^#+/, "").trim() ?? path;
    const line = `| [${title}](${path}) | ${rows[row]?.[1]?.text ?? ""} |`;
    return { line, place: row < 0 ? rows.length : row };
  });
  const lines = [
    "# Help",
    "If you are new to Coterie, start with [the tutorial](docs/tutorial.md).\n",
    "| Page | Topic |\n| - | - |",
    ...entries.sort((a, b) => a.place - b.place).map(({ line }) => line),
  ];
  return parsePage("contents.md", lines.join("\n"));
}

export function writeManual() {
  const [readme, ...docs] = /** @type {[Page, ...Page[]]} */ (readPages(root));
  const forUsers = docs.filter(({ path }) => !FOR_DEVELOPERS.includes(path));
  const pages = [contentsPage(readme, forUsers), ...forUsers];
  const shipped = new Set(pages.map(({ path }) => path));

  const folder = join(generated, "manual");
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const html = pages.map((page) => [topicOf(page.path), renderPage(page, shipped)]);
  writeFileSync(join(folder, "manual.json"), JSON.stringify(Object.fromEntries(html)));
  const named = pages.flatMap((page) => page.links.map((href) => targetOf(page, href)?.path ?? ""));
  // A broken link fails a test, and not the build.
  for (const path of named.filter((each) => ATTACHMENT.test(each) && existsSync(join(root, each))))
    cpSync(join(root, path), join(folder, path));
}
