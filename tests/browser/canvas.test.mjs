// The picture, and all that can be done on it.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  button,
  downloaded,
  drop,
  eventually,
  inWorkers,
  mean,
  picture,
  pixelsByCommunity,
  planted,
  pointAtMember,
  result,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3", "overlap=0", "degree=10");
const muddled = planted(
  "nodes=600",
  "communities=12",
  "overlap=0",
  "link_noise=0.7",
  "attribute_noise=0",
);
const counts = async (page, swatches) =>
  (await pixelsByCommunity(page, swatches)).map((places) => places.length);
const selectedNode = (page) => page.textContent(".node h2");

async function opened(page, files = network) {
  await drop(page, files);
  const found = await result(page);
  await settles(page);
  return found;
}

/** Each text of the picture, without its legend, as a browser lays out the exported SVG. */
async function texts(page) {
  const svg = `${await downloaded(page, "SVG")}`;
  return page.evaluate((svg) => {
    const holder = document.body.appendChild(document.createElement("div"));
    holder.innerHTML = svg;
    const all = [...holder.querySelectorAll("svg svg svg text")].map((each) => {
      const { x, y, width, height } = each.getBBox();
      return { text: each.textContent, isLabel: each.hasAttribute("stroke"), x, y, width, height };
    });
    holder.remove();
    return all;
  }, svg);
}

test("communities are drawn apart, also where the links alone would mix them", async () => {
  await visit({}, async (page) => {
    await opened(page, muddled);
    const scatter = async () => {
      const spread = (places) => {
        const [x, y] = [mean(places, 0), mean(places, 1)];
        return mean(
          places.map(([u, v]) => [Math.hypot(u - x, v - y)]),
          0,
        );
      };
      const all = await pixelsByCommunity(page);
      return (
        mean(
          all.map((places) => [spread(places)]),
          0,
        ) / spread(all.flat())
      );
    };
    const apart = await scatter();
    await button(page, "Ungrouped").click();
    await settles(page);
    assert.ok(apart < 0.3 && (await scatter()) > 1.5 * apart, `${apart}`);
  });
});

test("fifty communities each have a colour, a number and a name, and no texts collide", async () => {
  await visit({}, async (page) => {
    const { communities } = await opened(
      page,
      planted("nodes=1500", "communities=50", "tags=150", "overlap=0"),
    );
    assert.equal(communities.length, 50);
    const colliding = (all) =>
      all.filter((a, at) =>
        all
          .slice(0, at)
          .some((b) => Math.abs(a.y - b.y) < 11 && a.x < b.x + b.width && b.x < a.x + a.width),
      );
    const whole = await texts(page);
    for (const [at, { label }] of communities.entries()) {
      assert.ok(
        [`${at + 1}`, label.replace("tags: ", "")].every((own) =>
          whole.some(({ text }) => text === own),
        ),
        label,
      );
    }
    assert.deepEqual([whole.filter(({ isLabel }) => isLabel), colliding(whole)], [[], []]);
    for (const _ of Array(2)) await button(page, /Show more of/).click();
    await page.mouse.move(0, 0);
    await settles(page);
    assert.equal((await counts(page)).filter((count) => count > 100).length, 50);

    for (const _ of Array(4)) await button(page, "Zoom in").click();
    const close = await texts(page);
    assert.ok(close.filter(({ isLabel }) => isLabel).length > 10);
    assert.deepEqual(colliding(close), []);
  });
});

test("a node is selected by a click, and dragged", async () => {
  await visit({}, async (page) => {
    await opened(page);
    const [{ x, y, name }, box] = [
      await pointAtMember(page, 1),
      await page.locator("canvas").boundingBox(),
    ];
    await page.mouse.down();
    await page.mouse.up();
    assert.equal(await selectedNode(page), name);
    await page.mouse.down();
    await page.mouse.move(box.x + 60, box.y + 40, { steps: 4 });
    await page.mouse.up();
    await page.keyboard.press("Escape");
    assert.equal(await page.locator(".node").count(), 0);
    await page.hover("canvas", { position: { x, y } });
    assert.notDeepEqual(await page.locator(".tooltip strong").allTextContents(), [name]);
    await page.hover("canvas", { position: { x: 60, y: 40 } });
    assert.equal(await page.textContent(".tooltip strong"), name);
  });
});

test("the keyboard pans, zooms, and goes from node to node", async () => {
  await visit({}, async (page) => {
    await opened(page);
    const [before, [places]] = [await picture(page), await pixelsByCommunity(page)];
    const press = async (key) => {
      await page.press("canvas", key);
      await settles(page);
      return picture(page);
    };
    await press("ArrowUp");
    assert.ok(Math.abs(mean((await pixelsByCommunity(page))[0], 1) - mean(places, 1) - 60) < 25);
    assert.ok(
      (await press("0")) === before &&
        (await press("+")) !== before &&
        (await press("-")) === before,
    );
    await press("Enter");
    const first = await selectedNode(page);
    const next = await press("ArrowLeft");
    assert.notEqual(await selectedNode(page), first);
    assert.ok((await press("Shift+ArrowDown")) !== next);
  });
});

test("fingers tap, pan and pinch, and the picture is sharp on a dense screen", async () => {
  await visit({ hasTouch: true, deviceScaleFactor: 2 }, async (page) => {
    await opened(page);
    const box = await page.locator("canvas").boundingBox();
    assert.equal(await page.getAttribute("canvas", "width"), `${Math.round(2 * box.width)}`);
    const devtools = await page.context().newCDPSession(page);
    const touch = async (...steps) => {
      for (const [at, points] of [...steps, []].entries()) {
        const type = at === 0 ? "touchStart" : points.length > 0 ? "touchMove" : "touchEnd";
        const touchPoints = points.map(([x, y], id) => ({ x: box.x + x, y: box.y + y, id }));
        await devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
      await settles(page);
      return (await pixelsByCommunity(page)).flat();
    };
    const width = (places) =>
      places.reduce((most, [x]) => Math.max(most, Math.abs(x - places[0][0])), 0);
    const before = (await pixelsByCommunity(page)).flat();
    const pinched = await touch(
      [
        [200, 300],
        [500, 300],
      ],
      [
        [240, 300],
        [460, 300],
      ],
      [
        [260, 300],
        [440, 300],
      ],
    );
    assert.ok(width(pinched) < 0.8 * width(before));
    const panned = await touch([[300, 300]], [[300, 330]], [[300, 350]]);
    assert.ok(Math.abs(mean(panned, 1) - mean(pinched, 1) - 100) < 20);
    const [x, y] = (await pixelsByCommunity(page))[0].at(-1);
    await touch([[x / 2, y / 2]]);
    assert.ok(await page.locator(".node, .selected").isVisible());
  });
});

test("a search selects by name or attribute, and a focus hides all but the neighbours", async () => {
  await visit({ fragment: "#example=countries" }, async (page) => {
    await result(page);
    await page.getByLabel("Search nodes").fill("language = Portuguese, region: afr");
    await eventually(async () => assert.match(await page.textContent(".selected"), /6 nodes/));
    assert.ok(await page.locator(".matches").getByRole("button", { name: "Angola" }).isVisible());
    await page.getByLabel("Search nodes").fill("cote");
    await page.getByText("Nothing found").waitFor();
    await page.getByLabel("Search nodes").fill("niger");
    await page.keyboard.press("Enter");
    assert.equal(await selectedNode(page), "Niger");

    await page.getByLabel("Search nodes").fill("subregion = North America");
    await page.locator(".selected").getByRole("button", { name: "Focus" }).click();
    await page.getByText("Only the selection and its neighbours").waitFor();
    const labels = (await texts(page)).filter(({ isLabel }) => isLabel).map(({ text }) => text);
    assert.ok(
      labels.includes("Guatemala") && labels.includes("Canada") && !labels.includes("Honduras"),
      `${labels}`,
    );
    await button(page, "Clear the selection").click();
    await settles(page);
    assert.deepEqual(
      [await page.locator(".selected").count(), await page.getByLabel("Search nodes").inputValue()],
      [0, ""],
    );
  });
});

test("nodes are coloured by the ground truth or a column, with a legend that selects", async () => {
  await visit({ fragment: "#example=countries&read.type.subregion=truth" }, async (page) => {
    await result(page);
    await settles(page);
    await page.getByLabel("Colour by").selectOption({ label: "region" });
    assert.match(await page.textContent(".legend"), /^ Africa 59 Americas 56 Europe 53 Asia 50/);
    await settles(page);
    assert.ok((await counts(page, ".legend .swatch")).every((count) => count > 50));
    await button(page, "Asia 50").click();
    assert.match(await page.textContent(".selected"), /^Asia50 nodes/);
    await page.getByLabel("Colour by").selectOption("truth");
    await button(page, "Caribbean 28").waitFor();
    assert.match(await page.textContent(".caption"), /5 grey nodes have no true group/);
  });
});

test("colours and positions hold still from one run to the next", async () => {
  await visit({ fragment: "#method=louvain" }, async (page) => {
    const colours = async () => {
      const { communities } = await result(page);
      const styles = await page
        .locator(".card .badge")
        .evaluateAll((all) => all.map(({ style }) => style.background));
      return new Map(
        communities.flatMap(({ members }, at) => members.map((id) => [id, styles[at]])),
      );
    };
    await opened(page, planted("nodes=300", "communities=6", "overlap=0"));
    const [before, { x, y, name }] = [await colours(), await pointAtMember(page, 2)];
    await page.selectOption("#method", "kernels");
    const kept = [...(await colours())].filter(([id, colour]) => before.get(id) === colour);
    assert.ok(kept.length > 200, `${kept.length}`);
    await page.mouse.move(0, 0);
    await settles(page);
    await page.hover("canvas", { position: { x, y } });
    assert.equal(await page.textContent(".tooltip strong"), name);
    await button(page, "Regroup").click();
    await button(page, "Grouped").waitFor();
  });
});

test("a large network opens on the map of its communities", async () => {
  await visit({ fragment: "#method=louvain" }, async (page) => {
    const { communities } = await opened(page, planted("nodes=21000", "communities=5", "degree=6"));
    assert.equal(await button(page, "Communities").getAttribute("aria-pressed"), "true");
    const [x, y] = [0, 1].map(
      (
        (places) => (axis) =>
          mean(places, axis)
      )((await pixelsByCommunity(page))[1]),
    );
    await page.click("canvas", { position: { x, y } });
    assert.equal(await page.textContent(".card.picked strong"), communities[1].label);
  });
});

test("the matrix has each community as a block on its diagonal", async () => {
  await visit({}, async (page) => {
    const { communities } = await opened(page);
    await button(page, "Matrix").click();
    await settles(page);
    const { width } = await page.locator("canvas").boundingBox();
    const blocks = (await pixelsByCommunity(page)).map((places) =>
      places.filter(([x]) => x > 0.32 * width),
    );
    for (const axis of [0, 1])
      assert.ok(
        mean(blocks[0], axis) + 100 < mean(blocks[1], axis) &&
          mean(blocks[1], axis) + 100 < mean(blocks[2], axis),
      );
    await page.click("canvas", { position: { x: mean(blocks[2], 0), y: mean(blocks[2], 1) } });
    assert.ok(communities[2].members.includes(await selectedNode(page)));
  });
});

test("WebGL2 survives a lost context, and Canvas 2D draws the same", async () => {
  const drawn = [];
  const remembering = inWorkers(() => {
    const { clear } = WebGL2RenderingContext.prototype;
    WebGL2RenderingContext.prototype.clear = function (mask) {
      self.lose = () => this.getExtension("WEBGL_lose_context").loseContext();
      clear.call(this, mask);
    };
  });
  await visit({ before: remembering }, async (page) => {
    await opened(page);
    const before = await picture(page);
    const lost = await Promise.all(
      page
        .workers()
        .map((each) =>
          Promise.race([each.evaluate(() => self.lose && !self.lose()), page.waitForTimeout(1000)]),
        ),
    );
    assert.ok(lost.includes(true));
    await button(page, "Zoom in").click();
    await settles(page);
    await button(page, "Fit").click();
    await settles(page);
    assert.ok((await picture(page)) === before);
    drawn.push([await page.getAttribute("canvas", "data-renderer"), await pixelsByCommunity(page)]);
  });
  const without = inWorkers(() => {
    const { getContext } = OffscreenCanvas.prototype;
    OffscreenCanvas.prototype.getContext = function (kind) {
      return kind === "2d" ? getContext.call(this, kind) : null;
    };
  });
  await visit({ before: without }, async (page) => {
    await opened(page);
    drawn.push([await page.getAttribute("canvas", "data-renderer"), await pixelsByCommunity(page)]);
  });
  const [[first, byWebGl], [second, in2d]] = drawn;
  assert.deepEqual([first, second], ["webgl2", "2d"]);
  const known = new Set(byWebGl.flatMap((places, at) => places.map((place) => `${at} ${place}`)));
  const shared = in2d.flatMap((places, at) =>
    places.filter((place) => known.has(`${at} ${place}`)),
  );
  assert.ok(
    shared.length > 0.85 * Math.max(known.size, in2d.flat().length),
    `${shared.length} of ${known.size}`,
  );
});

test("no frame is spent on a layout that has yet to get its communities", async () => {
  const before = (context) =>
    context.addInitScript(() => {
      const post = Worker.prototype.postMessage;
      Worker.prototype.postMessage = function (message, ...rest) {
        if (message.path?.[0] === "frame") self.firstFrame ??= message.argumentList[0].value;
        post.call(this, message, ...rest);
      };
    });
  await visit({ before }, async (page) => {
    const { communities } = await opened(page, planted());
    assert.equal(await page.evaluate("firstFrame.groups?.entries.length"), communities.length);
  });
});
