// Takes the tutorial's steps, and holds its text to what the page shows.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { csvParse } from "d3-dsv";
import {
  FIGURE_TITLE,
  NEW_NAME,
  TABLES,
  walkTutorial,
} from "../../scripts/screenshots/tutorial.mjs";
import { root } from "../../scripts/shell.mjs";
import { button, downloaded, result, saved, visit } from "./harness.mjs";

const squeezed = (text) => text.replace(/\s+/g, " ");
const tutorial = squeezed(readFileSync(join(root, "docs/tutorial.md"), "utf8"));
const [links, people] = TABLES.map((path) => csvParse(readFileSync(path, "utf8")));
const says = (text) => assert.ok(tutorial.includes(text), `The tutorial does not say: ${text}`);
const namesWith = (column, value) =>
  people.filter((person) => person[column] === value).map(({ name }) => name);

const CHECKS = {
  async review(page) {
    const chosen = (label) => page.getByLabel(label, { exact: true }).inputValue();
    const typeOf = (column) => chosen(`Type of ${column}`);
    assert.deepEqual(await Promise.all(["department", "office", "years"].map(typeOf)), [
      "category",
      "category",
      "number",
    ]);
    const end = (title) =>
      page.getByRole("combobox", { name: title, exact: true }).locator(":checked").textContent();
    says(`each link are \`${await end("From")}\` and \`${await end("To")}\``);
    // The style of the figure's preview must not stretch the review's rows.
    assert.ok((await page.locator(".review tr").first().boundingBox()).height < 40);
  },

  async stability(page) {
    const { communities, method, seed } = await result(page);
    const [engineering, sales, support, lima] = communities.map(({ members }) => members);
    const outside = (members, department) =>
      members.filter((name) => !namesWith("department", department).includes(name));
    assert.equal(method, "auto");
    says(`among ${people.length} people and their ${links.length} working relationships`);
    says(`seed ${seed}). It found ${communities.length} communities`);
    says(`The first card is "${communities[0].label}", with ${engineering.length} members`);
    says(`The fourth is the surprise, because it is named "${communities[3].label}"`);
    says(
      `Engineering (${engineering.length} people), Sales (${sales.length}) and Support (${support.length},`,
    );
    assert.deepEqual([...outside(engineering, "Engineering"), ...outside(sales, "Sales")], []);
    const [guest, ...others] = outside(support, "Support");
    assert.deepEqual(others, []);
    says(`of whom one is from ${people.find(({ name }) => name === guest).department})`);

    assert.deepEqual(lima.toSorted(), namesWith("office", "Lima").toSorted());
    says(`The ${lima.length} people in Lima`);
    says(`the whole Lima office (${lima.length})`);
    const inLima = people.filter(({ name }) => lima.includes(name));
    assert.equal(new Set(inLima.map(({ department }) => department)).size, 3);
    const withEnds = (count) =>
      links.filter(
        (link) => Object.values(link).filter((end) => lima.includes(end)).length === count,
      );
    assert.ok(withEnds(2).length > 2 * withEnds(1).length);
  },

  async figure(page) {
    assert.equal((await saved(page, "Save PNG")).toString("latin1", 1, 4), "PNG");
    const svg = `${await saved(page, "Save SVG")}`;
    assert.ok(svg.includes(FIGURE_TITLE) && svg.includes(NEW_NAME));
    assert.deepEqual(
      people.filter(({ name }) => svg.includes(`>${name}<`)),
      [],
    );
  },
};

test("the tutorial shows the first rows of its tables", () => {
  for (const table of [links, people])
    for (const cells of [table.columns, ...table.slice(0, 2).map(Object.values)])
      says(`| ${cells.join(" | ")} |`);
});

test("the tutorial's steps lead to what it says", async () => {
  await visit({}, async (page) => {
    let seen = "";
    await walkTutorial(page, async (stop) => {
      await CHECKS[stop]?.(page);
      seen += squeezed(await page.textContent("body"));
    });
    await button(page, "Done").click();
    const report = `${await downloaded(page, "A report to read or print")}`;
    for (const part of ["<img", NEW_NAME, "Settings"]) assert.ok(report.includes(part), part);
    const table = csvParse(`${await saved(page, "Download CSV")}`);
    assert.equal(table.length, people.length);
    assert.equal(table.filter((row) => Object.values(row).includes(NEW_NAME)).length, 13);

    // Bold words name controls, and quoted ones are read off the page or typed into it.
    const named = [...tutorial.matchAll(/\*\*(.+?)\*\*|"(.+?)"/g)].map(
      (match) => match[1] ?? match[2],
    );
    assert.ok(named.length > 30);
    assert.deepEqual(
      named.filter((text) => text !== FIGURE_TITLE && !seen.includes(text)),
      [],
    );
    says(`"${FIGURE_TITLE}"`);
  });
});
