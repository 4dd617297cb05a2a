// What the page shows of particular methods, and the generators.

import assert from "node:assert/strict";
import { test } from "node:test";
import { coterie, drop, planted, result, settles, visit } from "./harness.mjs";

const network = planted("nodes=120", "communities=3");

/** Of the page's ink, in which leaders are ringed. */
const inkPixels = (page) =>
  page.evaluate(() => {
    const canvas = document.querySelector("canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === 0xff2a231d).length;
  });

test("leaders are ringed on the map and named on the cards", async () => {
  await visit({ fragment: "#method=leiden" }, async (page) => {
    await drop(page, network);
    await settles(page);
    const without = await inkPixels(page);
    await page.selectOption("#method", "kernels");
    const { communities } = await result(page);
    await settles(page);
    assert.ok((await inkPixels(page)) > without + 30 * 3 * communities.length);
    assert.ok(
      (await page.textContent(".card")).includes(`Led by ${communities[0].leaders.join(", ")}`),
    );
    await page.getByLabel("Let communities overlap", { exact: true }).click();
    assert.equal((await result(page)).scores.overlap, 0);
  });
});

test("both partitions that were fused can be shown", async () => {
  await visit({ fragment: "#method=late-fusion&communities=5" }, async (page) => {
    await drop(page, network);
    const { parts } = await result(page);
    for (const [name, count] of [
      ["links", 3],
      ["attributes", 5],
    ]) {
      await page.getByRole("button", { name: `By ${name}`, exact: true }).click();
      const labels = parts[name].communities.map(({ label }) => label);
      assert.equal(labels.length, count);
      assert.deepEqual(await page.locator(".card strong").allTextContents(), labels);
    }
  });
});

test("topics are picked from the example's hierarchy", async () => {
  await visit({ fragment: "#method=kgcd" }, async (page) => {
    await page.getByRole("button", { name: /Countries of the world/ }).click();
    assert.equal((await result(page)).chosen.topics, "Currencies;Languages;Places");
    for (const name of ["Places", "Currencies", "Africa"]) {
      await page.getByRole("checkbox", { name, exact: true }).click();
    }
    const { params, communities } = await result(page);
    assert.equal(params.topics, "Languages;Africa");
    const topics = communities.flatMap(({ weights }) => weights.map(({ value }) => value));
    assert.deepEqual([...new Set(topics)].sort(), ["Africa", "Languages"]);
  });
});

test("a network generated in the page is the command line's", async () => {
  await visit({}, async (page) => {
    await page.getByText("Generate a network").click();
    await page.getByLabel("Nodes", { exact: true }).fill("120");
    await page.getByLabel("Communities", { exact: true }).fill("3");
    await page.getByRole("button", { name: "Generate", exact: true }).click();
    assert.deepEqual(await result(page), JSON.parse(coterie("detect", "--json", ...network)));
    assert.ok(await page.getByRole("heading", { name: "Generated network" }).isVisible());
  });
});
