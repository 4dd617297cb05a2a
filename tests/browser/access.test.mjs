// For every user and every screen.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  assertAccessible,
  button,
  downloaded,
  drop,
  file,
  planted,
  reaches,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3");
const VIEWS = ["Nodes", "Heat map", "Runs", "Compare", "Sweep", "Convergence"];

/** Opens each view of the drawer, with something in it. */
async function eachView(page, look) {
  for (const view of VIEWS) {
    await page.getByRole("navigation").getByRole("button", { name: view }).click();
    if (view === "Sweep") await button(page, "Run the sweep").click();
    await result(page);
    await page.waitForSelector(".drawer :is(tbody tr, svg path)", { state: "attached" });
    await look(view);
  }
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing grave in any state of the ${colorScheme} page`, async () => {
    await visit({ colorScheme, fragment: "#method=cesna" }, async (page) => {
      await assertAccessible(page, "empty");
      await drop(page, network);
      await reaches(page, "ready");
      await page
        .locator("details")
        .evaluateAll((all) => all.map((each) => each.setAttribute("open", "")));
      await page.getByLabel("Colour by").selectOption("truth");
      await page.click(".card strong");
      await page.press("canvas", "Enter");
      await eachView(page, (view) => assertAccessible(page, view));
      await page.getByLabel("Search nodes").fill("1");
      await page.waitForSelector(".matches");
      await assertAccessible(page, "search");
      const report = await page.context().newPage();
      await report.setContent(`${await downloaded(page, "A report")}`);
      await assertAccessible(report, "report");
      await button(page, "Review files and columns").click();
      await drop(page, [file("bad.csv", "source,target\na,b\nc\n")]);
      await reaches(page, "error");
      await assertAccessible(page, "review and error");
      await page.evaluate(() => location.assign("#lesson=cesna"));
      await page.waitForSelector(".player");
      await assertAccessible(page, "lesson and playback");
    });
  });
}

test("the Tab key reaches every control", async () => {
  await visit({ fragment: "#method=leiden" }, async (page) => {
    await drop(page, network);
    await eachView(page, async (view) => {
      const count = await page.evaluate(() => {
        const controls = document.querySelectorAll(
          "button, input, select, summary, a, canvas, [role=button]",
        );
        // A chart has several dots for one run.
        const usable = [...controls].filter(
          (each) => each.checkVisibility() && !each.matches(":disabled, .dot[tabindex='-1']"),
        );
        window.unreached = new Set(usable);
        document.addEventListener("focusin", ({ target }) => window.unreached.delete(target));
        return usable.length;
      });
      for (let presses = 0; presses < count + 10; presses++) await page.keyboard.press("Tab");
      assert.deepEqual(
        await page.evaluate(() => [...unreached].map((each) => each.outerHTML)),
        [],
        view,
      );
    });
  });
});

test("with reduced motion, the layout jumps to its end", async () => {
  const moving = planted("nodes=4000", "communities=8");
  const frames = {};
  for (const reducedMotion of ["reduce", "no-preference"]) {
    await visit({ reducedMotion, fragment: "#method=louvain" }, async (page) => {
      await drop(page, moving);
      await settles(page);
      await page.evaluate(() => {
        const { drawImage } = CanvasRenderingContext2D.prototype;
        window.drawn = new Set();
        CanvasRenderingContext2D.prototype.drawImage = function (...given) {
          window.drawn.add(given[0]);
          drawImage.apply(this, given);
        };
      });
      await button(page, "Ungrouped").click();
      await settles(page);
      frames[reducedMotion] = await page.evaluate(() => window.drawn.size);
    });
  }
  assert.ok(frames.reduce <= 2 && frames["no-preference"] > 2, JSON.stringify(frames));
});

for (const [device, width, height] of [
  ["projector", 1024, 768],
  ["tablet", 768, 1024],
  ["phone", 360, 740],
]) {
  test(`on a ${device} the picture has room, and nothing sticks out`, async () => {
    await visit({ viewport: { width, height }, fragment: "#method=cesna" }, async (page) => {
      await drop(page, network);
      await settles(page);
      const box = await page.locator("canvas").boundingBox();
      assert.ok(
        box.width >= Math.min(width, 500) && box.height >= 340 && box.y + box.height <= height,
        JSON.stringify(box),
      );
      await eachView(page, async (view) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width, view);
      });
    });
  });
}
