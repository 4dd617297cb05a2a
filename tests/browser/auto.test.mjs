// What the page says of a result: Auto's verdict, the explanations and the stability.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  detect,
  drop,
  pixelsByCommunity,
  planted,
  pointAtMember,
  reaches,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3", "overlap=0", "link_noise=0.2");

test("Auto runs unasked, and its result is explained", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    const { method, summary, communities } = await result(page);
    assert.equal(method, "auto");
    assert.equal(await page.textContent(".verdict"), `Clear structure. ${summary}`);
    const [{ attributes, central, bridges }] = communities;
    const card = await page.textContent(".card");
    assert.ok(card.includes(attributes[0].fact), card);
    assert.ok(card.includes(`Central: ${central[0].name}`), card);
    assert.ok(card.includes(`Bridges: ${bridges[0].name}`), card);
    await page.getByText("Which columns matter").click();
    assert.match(await page.textContent(".columns tbody"), /^tagsalike 0\.\d\dalike 0\.\d\d$/);

    await page.getByLabel("Fewer ↔ More groups slider").fill("0.3");
    assert.equal((await result(page)).communities.length, 6);
    assert.ok(page.url().endsWith("#resolution=2"));
  });
});

test("a node's tooltip gives the JSON's reason", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    await settles(page);
    const [{ members, reasons }] = (await result(page)).communities;
    const { name: id } = await pointAtMember(page, 0);
    const expected = reasons[members.indexOf(id)].replace(/ leads? here/, "");
    assert.equal(await page.textContent(".reason"), `Why: ${expected}`);
  });
});

test("random data gets a warning, and a pale map", async () => {
  await visit({}, async (page) => {
    await drop(page, planted("link_noise=1", "attribute_noise=1"));
    await settles(page);
    assert.match(await page.getByRole("status").textContent(), /no better than chance/);
    assert.equal((await pixelsByCommunity(page)).flat().length, 0);
  });
});

test("a node table alone is grouped and drawn", async () => {
  const table = network.filter((path) => path.endsWith("nodes.csv"));
  await visit({}, async (page) => {
    await drop(page, table);
    await settles(page);
    assert.deepEqual(await result(page), detect(...table));
    assert.ok((await pixelsByCommunity(page)).every((places) => places.length > 500));
    assert.match(await page.textContent(".caption"), /There are no links/);
  });
});

test("stability is checked on request, as on the command line", async () => {
  await visit({ fragment: "#method=louvain" }, async (page) => {
    await drop(page, network);
    await reaches(page, "ready");
    await page.getByRole("button", { name: "Check stability" }).click();
    assert.deepEqual(await result(page), detect(...network, "--method=louvain", "--stability"));
    assert.match(await page.textContent(".card"), /members, stability [01]\.\d\d/);
    assert.ok(await page.getByText("Over 10 reruns").isVisible());
    await page.getByRole("button", { name: "Check stability" }).click();
    assert.equal((await result(page)).stability, undefined);
  });
});
