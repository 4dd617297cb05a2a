// Cards, the node panel, the heat map and the node table, and the selection that links them.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import {
  button,
  downloaded,
  drop,
  eventually,
  file,
  planted,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3");
const rowsOf = (path) =>
  readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
const firstColumn = (page) => page.locator(".nodes tbody th").allTextContents();

test("a name that the user gives is in the picture, the files and the stored work", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    await button(page, "Rename no. 2").click();
    await page.keyboard.type("Night shift");
    await page.keyboard.press("Enter");
    assert.equal((await result(page)).communities[1].label, "Night shift");
    await button(page, "Rename no. 2").click();
    await page.keyboard.type("Never mind");
    await page.keyboard.press("Escape");
    await button(page, "Run").click();
    await settles(page);
    for (const title of ["SVG", "A summary", "A report"])
      assert.match(`${await downloaded(page, title)}`, /Night shift/);
    const isNamed = async () =>
      assert.equal((await result(page)).communities[1].label, "Night shift");
    await page.reload();
    await isNamed();
    assert.equal(await button(page, "Grouped").getAttribute("aria-pressed"), "true");
    await button(page, "Check stability").click();
    await isNamed();
    // A link with other settings takes the place of the stored result, but not of the name.
    const home = page.url().split("#")[0];
    for (const fragment of ["#method=siwo", "#method=auto&seed=1"]) {
      await page.goto("about:blank");
      await page.goto(home + fragment);
      await result(page);
      await settles(page);
    }
    await isNamed();
  });
});

test("a card has paired bars, and the method's own weights", async () => {
  await visit({ fragment: "#method=cesna&communities=3" }, async (page) => {
    await drop(page, network);
    const [
      {
        attributes: [{ inside, outside }],
        weights,
      },
    ] = (await result(page)).communities;
    const bars = await page
      .locator(".fact")
      .first()
      .locator(".bar")
      .evaluateAll((all) => all.map(({ style }) => style.width));
    assert.deepEqual(
      bars,
      [inside, outside].map((share) => `${Math.round(100 * share)}%`),
    );
    assert.ok(
      (await page.textContent(".weights")).startsWith(
        `CESNA's weights${weights[0].value} ${weights[0].weight.toPrecision(2)}`,
      ),
    );
    for (const [method, title] of [
      ["senc", "Topic words"],
      ["kgcd", "Topic weights"],
    ]) {
      await page.selectOption("#method", method);
      const [{ weights }] = (await result(page)).communities;
      assert.ok((await page.textContent(".weights")).startsWith(title + weights[0].value));
    }
  });
});

test("the node panel has the attributes, the neighbours and the reasons", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    const [
      {
        central: [{ id }],
        members,
        reasons,
      },
    ] = (await result(page)).communities;
    await page
      .locator(".card")
      .first()
      .getByRole("button", { name: id, exact: true })
      .first()
      .click();
    await button(page, "Show more neighbours").click();
    const neighbours = rowsOf(network[0])
      .filter((ends) => ends.includes(id))
      .flat()
      .filter((end) => end !== id);
    assert.deepEqual(
      (await page.locator(".neighbours button").allTextContents()).sort(),
      neighbours.sort(),
    );
    assert.equal(
      await page.textContent(".node dd"),
      rowsOf(network[1]).find(([own]) => own === id)[1],
    );
    const why = `Why: ${reasons[members.indexOf(id)].replace(/ leads? here/, "")}`;
    assert.ok((await page.locator(".node .reason").allTextContents()).includes(why));
    await page
      .locator(".neighbours")
      .getByRole("button", { name: neighbours[0], exact: true })
      .click();
    assert.equal(await page.textContent(".node h2"), neighbours[0]);
  });
});

test("the heat map counts the members, and selects for all views", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    const { communities } = await result(page);
    const { value } = communities[1].attributes[0];
    const holders = rowsOf(network[1])
      .filter(([, tags]) => tags.split(";").includes(value))
      .map(([id]) => id);
    const share = (ids) =>
      `${Math.round((100 * ids.filter((id) => holders.includes(id)).length) / ids.length)}%`;
    await button(page, "Heat map").click();
    const row = page.getByRole("row").filter({ has: button(page, `tags = ${value}`) });
    assert.deepEqual(
      (await row.locator("td").allTextContents()).slice(1),
      communities.map(({ members }) => share(members)),
    );

    await button(page, `3: ${communities[2].label}`).click();
    assert.equal(await page.textContent(".card.picked strong"), communities[2].label);
    await button(page, `tags = ${value}`).click();
    await button(page, `${holders.length} nodes`).click();
    await eventually(async () =>
      assert.deepEqual((await firstColumn(page)).slice(0, 5), holders.slice(0, 5)),
    );
  });
});

test("the node table sorts, filters, scrolls to its end, and follows the selected node", async () => {
  const ids = Array.from({ length: 5000 }, (_, at) => at);
  const age = (id) => (id * 37) % 5000;
  const files = [
    file("edges.csv", `source,target\n${ids.map((id) => `n${id},n${id % 7}`).join("\n")}`),
    file("nodes.csv", `id,age\n${ids.map((id) => `n${id},${age(id)}.5`).join("\n")}`),
  ];
  const byAge = ids.toSorted((a, b) => age(a) - age(b)).map((id) => `n${id}`);
  await visit({ fragment: "#method=louvain" }, async (page) => {
    const shows = (at, id) =>
      eventually(async () => assert.equal((await firstColumn(page)).at(at), id));
    await drop(page, files);
    await button(page, "Nodes").click();
    await page.locator(".nodes").getByRole("button", { name: "age" }).click();
    await shows(1, byAge[1]);
    assert.ok((await firstColumn(page)).length < 20);
    await page.getByRole("region", { name: "Rows" }).press("End");
    await shows(-1, byAge[4999]);

    await page.getByLabel("Search nodes").fill(byAge[2500]);
    await page.keyboard.press("Enter");
    await eventually(async () =>
      assert.match(await page.textContent(".nodes [aria-current=true]"), /2500\.5$/),
    );
    await page.getByLabel("Filter the table").fill("age < 3");
    await page.locator(".nodes").getByRole("button", { name: "age" }).click();
    await eventually(async () =>
      assert.deepEqual(await firstColumn(page), byAge.slice(0, 3).reverse()),
    );
    assert.equal(await page.textContent(".count"), "3 of 5,000 nodes");
  });
});
