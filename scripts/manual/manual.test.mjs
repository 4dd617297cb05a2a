import { expect, test } from "vitest";
import { root } from "../shell.mjs";
import { brokenLinks, parsePage, readPages } from "./pages.mjs";
import { renderPage } from "./render.mjs";

test("every relative link in the README and the docs leads to a file and a heading", () => {
  expect(brokenLinks(root, readPages(root))).toEqual([]);
});

test("a missing file, picture or heading is found", () => {
  const pages = [
    parsePage(
      "docs/a.md",
      "# A `b`, and c?\n## Same\n## Same\n[1](#same-1) [2](#same-2) ![3](no.png)",
    ),
    parsePage("docs/in/b.md", "[4](../a.md#a-b-and-c) [5](../a.md#b) [6](a.md) `[7](code.md)`"),
    parsePage(
      "c.md",
      "| x |\n| - |\n| [8](package.json) [9](no.md) [10](https://example.org/no) |",
    ),
  ];
  expect(brokenLinks(root, pages)).toEqual([
    "docs/a.md: #same-2",
    "docs/a.md: no.png",
    "docs/in/b.md: ../a.md#b",
    "docs/in/b.md: a.md",
    "c.md: no.md",
  ]);
});

test.each([
  ["../b.md#c", '<a href="?help=b:c">it</a>'],
  ["#c", '<a href="?help=in/a:c">it</a>'],
  ["t.csv", '<a data-file="docs/in/t.csv" download="t.csv">it</a>'],
  ["https://example.org", '<a href="https://example.org" target="_blank" rel="noreferrer">it</a>'],
  ["../../api/index.ts", "it (<code>api/index.ts</code> in Coterie's source code)"],
])("a link to %s is fit for the help", (href, html) => {
  const page = parsePage("docs/in/a.md", `[it](${href})`);
  expect(renderPage(page, new Set([page.path, "docs/b.md"]))).toBe(`<p>${html}</p>\n`);
});
