// Kept runs, comparisons, sweeps, curves and live sliders.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  coterie,
  detect,
  drop,
  eventually,
  planted,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3", "overlap=0", "link_noise=0.45");
const cells = (page) =>
  page
    .locator(".runs tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent.trim())),
    );

test("one button runs every method that applies, and any run can be shown again", async () => {
  const [edges, , truth] = network;
  await visit({}, async (page) => {
    await drop(page, [edges, truth]);
    const first = await result(page);
    await button(page, "Runs").click();
    await button(page, "Run all methods").click();
    assert.deepEqual(await result(page), first);
    const rows = await cells(page);
    for (const { id, title, needs } of JSON.parse(coterie("methods", "--json"))) {
      const [, count, f1, ...rest] = rows.find(([name]) => name.endsWith(title));
      if (needs.includes("attributes")) assert.match(count, /needs attributes/);
      else {
        const { communities, scores } = detect(edges, truth, "--method", id);
        assert.deepEqual([+count, f1], [communities.length, scores.f1.toFixed(2)]);
        assert.match(rest.at(-2), /^\d+\.\d\d s$/);
      }
    }
    await button(page, /\d\. SIWO/).click();
    assert.deepEqual(await result(page), detect(edges, truth, "--method=siwo"));
    assert.equal(await page.inputValue("#method"), "siwo");
  });
});

test("two runs, or a run and the truth, share one camera, and the flow says who moved", async () => {
  await visit({ fragment: "#method=louvain" }, async (page) => {
    await drop(page, network);
    const left = await result(page);
    await page.evaluate(() => location.assign("#method=leiden&resolution=2"));
    await page.getByText("Leiden, seed").waitFor();
    const right = await result(page);
    await button(page, "Compare").click();
    await page.waitForSelector(".flow path");
    assert.deepEqual(await page.locator(".canvas h2").allTextContents(), [
      "Run 1: Louvain",
      "Run 2: Leiden, resolution = 2",
    ]);
    const bands = left.communities.flatMap((a, from) =>
      right.communities.flatMap((b, to) => {
        const count = a.members.filter((id) => b.members.includes(id)).length;
        return count > 0
          ? `${from + 1}. ${a.label} → ${to + 1}. ${b.label}: ${count} node${count > 1 ? "s" : ""}`
          : [];
      }),
    );
    assert.deepEqual((await page.locator(".flow title").allTextContents()).sort(), bands.sort());
    await page.locator(".flow path").first().press("Enter");
    assert.ok(
      bands.includes(
        `${await page.textContent(".selected b")}: ${await page.textContent(".selected .link")}`,
      ),
    );

    const middles = async () => {
      const names = [];
      for (const canvas of await page.locator("canvas").all()) {
        await canvas.press("Enter");
        names.push(await page.textContent(".node h2"));
        await canvas.press("Escape");
      }
      return names;
    };
    const [before] = await middles();
    await page
      .locator("canvas")
      .first()
      .hover({ position: { x: 40, y: 60 } });
    await page.mouse.wheel(0, -600);
    await settles(page);
    const [onLeft, onRight] = await middles();
    assert.ok(onLeft === onRight && onLeft !== before);

    await page.getByLabel("Compare with").selectOption("truth");
    await page.getByText(`NMI ${right.scores.nmi.toFixed(2)}`).waitFor();
    assert.equal(await page.textContent(".canvas h2"), "The ground truth");
  });
});

test("a sweep plots its runs, and a point opens one", async () => {
  await visit({ fragment: "#method=leiden&seed=5" }, async (page) => {
    await drop(page, network);
    await result(page);
    await button(page, "Sweep").click();
    for (const [field, value] of Object.entries({ from: "1", to: "3", steps: "3" }))
      await page.getByLabel(field, { exact: true }).fill(value);
    await button(page, "Run the sweep").click();
    await result(page);
    const expected = [1, 2, 3].map((value) =>
      detect(...network, "--method=leiden", "--seed=5", `--set=resolution=${value}`),
    );
    const heights = [];
    for (const [at, { scores }] of expected.entries()) {
      heights.push(
        (await button(page, `resolution = ${at + 1}: F1 ${scores.f1.toFixed(2)}`).boundingBox()).y,
      );
    }
    assert.ok(expected[0].scores.f1 > expected[2].scores.f1 && heights[0] < heights[2]);
    await button(page, /resolution = 3: F1/).click();
    assert.deepEqual(await result(page), expected[2]);
    assert.match(page.url(), /resolution=3/);
  });
});

test("every method shows its convergence, and CESNA its held-out curve", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    await button(page, "Convergence").click();
    for (const { id } of JSON.parse(coterie("methods", "--json"))) {
      await page.selectOption("#method", id);
      const { objective } = await result(page);
      await eventually(async () => {
        const line = await page
          .locator(".chart")
          .first()
          .locator("svg[role=img] path")
          .getAttribute("d");
        assert.equal(line.split("L").length, objective.length, id);
      });
    }
    await page.selectOption("#method", "cesna");
    const { held_out, chosen } = await result(page);
    await eventually(async () =>
      assert.equal(await button(page, /^Run with/).count(), held_out.length),
    );
    assert.equal(
      await page.getAttribute(".dot.current", "aria-label"),
      `Run with communities = ${chosen.communities}`,
    );
    await button(page, /^Run with/)
      .last()
      .click();
    assert.equal((await result(page)).params.communities, held_out.at(-1).params.communities);
  });
});

for (const site of ["isolated", "plain"]) {
  test(`on the ${site} host, results follow a slider as it moves, and only the last is kept`, async () => {
    await visit({ site, fragment: "#method=leiden" }, async (page) => {
      await drop(page, network);
      const before = (await result(page)).communities.length;
      const { x, y, width, height } = await page
        .getByLabel("Fewer ↔ More groups slider")
        .boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + 0.65 * width, y + height / 2, { steps: 12 });
      await eventually(async () => assert.ok((await page.locator(".card").count()) > before));
      await page.mouse.up();
      const resolution = await page.getByLabel("Fewer ↔ More groups", { exact: true }).inputValue();
      assert.deepEqual(
        await result(page),
        detect(...network, "--method=leiden", `--set=resolution=${resolution}`),
      );
      await button(page, "Runs").click();
      assert.deepEqual(
        (await cells(page)).map(([name]) => name),
        ["1. Leiden", `2. Leiden resolution = ${resolution}`],
      );
    });
  });
}
