// What a user sees and does.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  drop,
  file,
  mean,
  pixelsByCommunity,
  planted,
  reaches,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3", "degree=14");

test("dropped files are drawn, named and scored", async () => {
  await visit({}, async (page) => {
    await reaches(page, "empty");
    await drop(page, network);
    await reaches(page, "ready");
    await settles(page);
    const found = await result(page);
    const labels = found.communities.map((community) => community.label);
    assert.deepEqual(await page.locator(".card strong").allTextContents(), labels);
    assert.match(
      await page.textContent(".card"),
      /tags: t\d+.*\d+ members.*% here, \d+% elsewhere/,
    );
    assert.ok((await page.textContent(".scores")).includes(`F1${found.scores.f1.toFixed(2)}`));
    // More than a number's badge alone would give.
    const counts = (await pixelsByCommunity(page)).map((places) => places.length);
    assert.ok(counts.length === 3 && counts.every((count) => count > 3000), `${counts}`);
  });
});

test("a node in two communities is a pie, and hovering names both", async () => {
  const clique = (names) => names.flatMap((a, at) => names.slice(0, at).map((b) => `${a},${b}`));
  const edges = [...clique([..."abcde", "both"]), ...clique([..."vwxyz", "both"])].join("\n");
  await visit({ fragment: "#method=bigclam&communities=2" }, async (page) => {
    await drop(page, [file("edges.csv", edges)]);
    await settles(page);
    // The two colours touch nowhere but in the pie.
    const [first, second] = await pixelsByCommunity(page);
    const touching = first.filter(([x, y]) =>
      second.some(([u, v]) => Math.hypot(x - u, y - v) <= 2),
    );
    assert.ok(touching.length > 5);
    await page.hover("canvas", { position: { x: mean(touching, 0), y: mean(touching, 1) } });
    assert.match(await page.getByRole("tooltip").textContent(), /^both 10 links.*%.*%/);
  });
});

test("the map pans, zooms and fits, and a card picks out its community", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    await settles(page);
    const look = async () => {
      await settles(page);
      return pixelsByCommunity(page);
    };
    const spread = (places) =>
      mean(
        places.map(([x]) => [Math.abs(x - mean(places, 0))]),
        0,
      );
    const before = await look();
    await page.mouse.move(300, 110);
    await page.mouse.wheel(0, 300);
    await page.waitForTimeout(300);
    const zoomedOut = (await look()).flat();
    assert.ok(spread(zoomedOut) < 0.85 * spread(before.flat()));
    await page.mouse.down();
    await page.mouse.move(300, 160);
    await page.mouse.up();
    assert.ok(Math.abs(mean((await look()).flat(), 1) - mean(zoomedOut, 1) - 50) < 15);
    await page.getByRole("button", { name: "Fit" }).click();
    assert.deepEqual(await look(), before);
    await page.click(".card");
    assert.ok((await look())[1].length < before[1].length / 2);
  });
});

test("the example opens with one click, and is credited", async () => {
  await visit({}, async (page) => {
    await page.getByRole("button", { name: /Countries of the world/ }).click();
    const { communities } = await result(page);
    const ofPeru = communities.find((community) => community.members.includes("Peru"));
    assert.match(ofPeru.label, /America/);
    assert.ok(await page.getByRole("link", { name: "ODbL" }).first().isVisible());
    await page.getByLabel("Ground truth").selectOption("subregion");
    const scored = await result(page);
    assert.ok(scored.scores.f1 > 0.3);
    assert.doesNotMatch(JSON.stringify(scored), /subregion/);
  });
});

test("the form and the URL hold the same settings", async () => {
  await visit({ fragment: "#method=cesna&communities=2&seed=4" }, async (page) => {
    await drop(page, network);
    assert.equal((await result(page)).communities.length, 2);
    const count = page.getByLabel("Number of communities", { exact: true });
    assert.equal(await count.inputValue(), "2");
    await count.fill("3");
    await count.press("Enter");
    assert.equal((await result(page)).communities.length, 3);
    assert.ok(page.url().endsWith("#method=cesna&communities=3&seed=4"));

    await page.getByText("Advanced").click();
    await page.getByRole("button", { name: "New seed" }).click();
    await page.waitForURL((url) => !url.hash.endsWith("seed=4"));
    assert.ok(page.url().endsWith(`seed=${(await result(page)).seed}`));

    await page.evaluate(() => location.assign("#method=leiden&resolution=500"));
    await reaches(page, "error");
    assert.match(await page.getByRole("alert").textContent(), /from 0.01 to 100/);
    await assert.rejects(result(page), /from 0.01 to 100/);
    await page.getByRole("button", { name: "Reset settings" }).click();
    assert.equal((await result(page)).method, "leiden");
  });
});

test("bad files get a message, and the page keeps what it had", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    const before = await result(page);
    for (const [bad, message] of [
      [file("bad.csv", "source,target\na,b\nc\n"), /bad\.csv, line 3: an edge needs two nodes/],
      [file("nodes.csv", "id,age\na,3\n"), /no links in nodes\.csv, and no attributes/],
    ]) {
      await drop(page, [bad]);
      await reaches(page, "error");
      assert.match(await page.getByRole("alert").textContent(), message);
      assert.equal(await page.locator(".card").count(), 3);
      assert.deepEqual(await result(page), before);
    }
    await page.getByRole("button", { name: "Run", exact: true }).click();
    await reaches(page, "ready");
    assert.deepEqual(await result(page), before);
  });
});
