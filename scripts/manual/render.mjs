// Turns a page into the HTML that www/help/ shows.

import { marked, Renderer } from "marked";
import { plainText, targetOf } from "./pages.mjs";

/** The pictures and the sample tables that the pages name are shipped with them. */
export const ATTACHMENT = /^docs\/.*\.(png|svg|csv)$/;

/** @param {string} path */
export const topicOf = (path) => path.replace(/^docs\/|\.md$/g, "");

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * An attachment is named by `data-file`, because only the bundler knows its address.
 * @param {import("./pages.mjs").Page} page
 * @param {Set<string>} shipped The paths of the manual's pages.
 */
export function renderPage(page, shipped) {
  const [renderer, plain] = [new Renderer(), Renderer.prototype];
  const inline = (/** @type {{ tokens: import("marked").Token[] }} */ { tokens }) =>
    renderer.parser.parseInline(tokens);

  // The prefix keeps a heading such as "Method" from taking the id of one of the page's controls.
  renderer.heading = (token) =>
    `<h${token.depth} id="help-${page.anchors.get(token)}" tabindex="-1">${inline(token)}</h${token.depth}>`;
  renderer.image = (token) =>
    `<img data-file="${escaped(targetOf(page, token.href)?.path ?? "")}" alt="${escaped(plainText(token))}">`;
  renderer.link = (token) => {
    const [target, text] = [targetOf(page, token.href), inline(token)];
    if (!target)
      return `<a href="${escaped(token.href)}" target="_blank" rel="noreferrer">${text}</a>`;
    const { path, anchor } = target;
    if (shipped.has(path))
      return `<a href="?help=${escaped(topicOf(path))}${anchor ? `:${escaped(anchor)}` : ""}">${text}</a>`;
    if (ATTACHMENT.test(path))
      return `<a data-file="${escaped(path)}" download="${escaped(path.replace(/.*\//, ""))}">${text}</a>`;
    return plainText(token) === path
      ? `${text} (in Coterie's source code)`
      : `${text} (<code>${escaped(path)}</code> in Coterie's source code)`;
  };
  // What scrolls sideways must take the focus, so that the keyboard can scroll it.
  renderer.table = (token) =>
    `<div class="wide" tabindex="0">${plain.table.call(renderer, token)}</div>`;
  renderer.code = (token) =>
    `<div class="wide" tabindex="0">${plain.code.call(renderer, token)}</div>`;

  return marked.parser(page.tokens, { renderer });
}
