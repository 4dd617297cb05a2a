// Reads the Markdown pages, and works out where their links lead. Paths start at the project's root.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import Slugger from "github-slugger";
import { marked } from "marked";

/**
 * @typedef {object} Page
 * @property {string} path
 * @property {import("marked").Token[]} tokens
 * @property {Map<import("marked").Token, string>} anchors Each heading's anchor, as GitHub makes it.
 * @property {string[]} links The addresses of its links and pictures, as they are written.
 */

/**
 * @param {import("marked").Token} token
 * @returns {string}
 */
export function plainText(token) {
  if ("tokens" in token && token.tokens) return token.tokens.map(plainText).join("");
  return "text" in token ? token.text : "";
}

/**
 * @param {string} path
 * @param {string} markdown
 * @returns {Page}
 */
export function parsePage(path, markdown) {
  const slugger = new Slugger();
  /** @type {Page} */
  const page = { path, tokens: marked.lexer(markdown), anchors: new Map(), links: [] };
  marked.walkTokens(page.tokens, (token) => {
    if (token.type === "heading") page.anchors.set(token, slugger.slug(plainText(token)));
    if (token.type === "link" || token.type === "image") page.links.push(token.href);
  });
  return page;
}

/**
 * Reads the README, and all the pages under docs/.
 * @param {string} project The project's folder.
 */
export function readPages(project) {
  const docs = readdirSync(join(project, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .sort();
  return ["README.md", ...docs.map((name) => `docs/${name}`)].map((path) =>
    parsePage(path, readFileSync(join(project, path), "utf8")),
  );
}

/**
 * The file and the anchor that a link names, or undefined if it leads to another site.
 * @param {Page} page
 * @param {string} href
 */
export function targetOf(page, href) {
  if (URL.canParse(href)) return undefined;
  const [file, anchor] = href.split("#").map(decodeURIComponent);
  return { path: file ? posix.join(posix.dirname(page.path), file) : page.path, anchor };
}

/**
 * Lists the links whose file or heading does not exist.
 * @param {string} project The project's folder.
 * @param {Page[]} pages
 */
export function brokenLinks(project, pages) {
  const anchorsOf = new Map(pages.map(({ path, anchors }) => [path, [...anchors.values()]]));
  return pages.flatMap((page) =>
    page.links.flatMap((href) => {
      const target = targetOf(page, href);
      if (!target) return [];
      const anchors = anchorsOf.get(target.path);
      const resolves = anchors
        ? !target.anchor || anchors.includes(target.anchor)
        : existsSync(join(project, target.path));
      return resolves ? [] : [`${page.path}: ${href}`];
    }),
  );
}
