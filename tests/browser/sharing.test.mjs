// Pictures, the report, the command and the link; and the user's text in all of them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import {
  button,
  coterie,
  downloaded,
  drop,
  file,
  planted,
  pointAtMember,
  program,
  reaches,
  result,
  scratch,
  settles,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3");
const permissions = ["clipboard-read", "clipboard-write"];

async function copied(page, title) {
  if (!(await page.isVisible(".downloads"))) await page.getByText("Save or export").click();
  await button(page, title).click();
  await page.getByText("Copied.").waitFor();
  return page.evaluate(() => navigator.clipboard.readText());
}

async function shown(page, html) {
  const other = await page.context().newPage();
  await other.setContent(`${html}`);
  return other;
}

test("the PNG and the SVG are one picture, light and with a legend, also from a dark page", async () => {
  await visit({ colorScheme: "dark" }, async (page) => {
    await drop(page, network);
    const { communities } = await result(page);
    await settles(page);
    const [png, svg] = [await downloaded(page, "PNG"), await downloaded(page, "SVG")];
    for (const [at, { label, members }] of communities.entries())
      assert.ok(svg.includes(`>${at + 1}. ${label} (${members.length})<`));
    // The page's own policy allows no such images.
    const { corner, unlike, inked } = await (await shown(page, "")).evaluate(
      async (urls) => {
        const [a, b] = await Promise.all(
          urls.map(async (src) => {
            const image = Object.assign(new Image(), { src });
            await image.decode();
            const context = new OffscreenCanvas(500, 500).getContext("2d");
            context.drawImage(
              await createImageBitmap(image, {
                resizeWidth: 500,
                resizeHeight: 500,
                resizeQuality: "high",
              }),
              0,
              0,
            );
            return context.getImageData(0, 0, 500, 500).data;
          }),
        );
        return {
          corner: a[0],
          unlike: a.filter((own, at) => Math.abs(own - b[at]) > 80).length,
          inked: a.filter((own) => own < 170).length,
        };
      },
      [
        `data:image/png;base64,${png.toString("base64")}`,
        `data:image/svg+xml;base64,${svg.toString("base64")}`,
      ],
    );
    assert.ok(corner > 240 && inked > 5000 && unlike < inked / 10, `${corner} ${unlike} ${inked}`);
  });
});

test("the report stands alone, with picture, cards, scores, settings and reference", async () => {
  await visit({ fragment: "#method=cesna&communities=3&seed=8" }, async (page) => {
    await drop(page, network);
    const { communities, scores } = await result(page);
    const report = await shown(page, await downloaded(page, "A report"));
    assert.ok(await report.locator("img").evaluate((image) => image.naturalWidth >= 2000));
    assert.deepEqual(
      await report.locator(".card strong").allTextContents(),
      communities.map(({ label }) => label),
    );
    const { reference } = JSON.parse(coterie("methods", "--json")).find(({ id }) => id === "cesna");
    const text = await report.textContent("main");
    for (const part of [`F1${scores.f1.toFixed(2)}`, "communities3", "seed8", reference])
      assert.ok(text.includes(part), part);
  });
});

test("the copied command gives the page's result, whatever the files are called", async () => {
  const folder = mkdtempSync(join(scratch, "files-"));
  const paths = ["-it's $HOME; edges.csv", "my nodes.csv"].map((name) => join(folder, name));
  for (const [at, path] of paths.entries()) writeFileSync(path, readFileSync(network[at]));
  await visit(
    { permissions, fragment: "#method=leiden&resolution=1.5&seed=3&stability=2" },
    async (page) => {
      await page.setInputFiles("input[type=file]", paths);
      await page.getByLabel("Ground truth").selectOption("tags");
      await result(page);
      await button(page, "Review files and columns").click();
      await page
        .getByRole("region", { name: "edges.csv" })
        .getByLabel("Read as")
        .selectOption("lists");
      const found = await result(page);
      const env = { PATH: `${dirname(program)}:${process.env.PATH}` };
      const output = execFileSync(
        "sh",
        ["-c", `${await copied(page, "Copy as command line")} --json`],
        { cwd: folder, env },
      );
      assert.deepEqual(JSON.parse(output), found);
    },
  );
});

test("a link restores an example with its settings, and spares the stored work", async () => {
  const links = [];
  await visit({ permissions }, async (page) => {
    await button(page, /Countries of the world/).click();
    await page.getByLabel("Ground truth").selectOption("region");
    await page.selectOption("#method", "kernels");
    links.push([await result(page), await copied(page, /Copy a link/)]);
    await page.getByText("Generate a network").click();
    await page.getByLabel("Nodes", { exact: true }).fill("90");
    await button(page, "Generate").click();
    links.push([await result(page), await copied(page, /Copy a link/)]);
  });
  await visit({}, async (page) => {
    const home = page.url();
    await drop(page, network);
    const own = await result(page);
    await settles(page);
    for (const [expected, link] of links) {
      const other = await page.context().newPage();
      await other.goto(link);
      assert.deepEqual(await result(other), expected);
    }
    await page.goto(`${home}#example=atlantis`);
    assert.match(
      await page.getByRole("alert").textContent(),
      /example that is not here: "atlantis"/,
    );
    await page.goto(home);
    assert.deepEqual(await result(page), own);
  });
});

test("markup in ids, names and values stays text in the page, the SVG and the report", async () => {
  const mark = (what) => `<u>${what}&amp;"]]></style></text>`;
  const cell = (text) => `"${text.replaceAll('"', '""')}"`;
  const ids = Array.from({ length: 24 }, (_, at) => mark(at));
  const edges = ids.flatMap((a, at) =>
    ids.slice(at < 12 ? 0 : 12, at).map((b) => `${cell(a)},${cell(b)}`),
  );
  const nodes = ids.map((id, at) => `${cell(id)},${cell(at < 12 ? "<u>left\u0001" : "<u>right")}`);
  await visit({ fragment: "#method=cesna&communities=2" }, async (page) => {
    await drop(page, [
      file("<u>.csv", `source,target\n${edges.join("\n")}`),
      file("nodes.csv", `id,<u>side\n${nodes.join("\n")}`),
    ]);
    await reaches(page, "ready");
    await settles(page);
    assert.match((await pointAtMember(page, 0)).name, /^<u>\d+&amp;"]]><\/style><\/text>$/);
    await page.mouse.down();
    await page.mouse.up();
    await button(page, "Rename no. 1").click();
    await page.keyboard.type(mark("own"));
    await page.keyboard.press("Enter");
    const svgs = [await downloaded(page, "SVG")];
    await page.getByLabel("Colour by").selectOption({ label: "<u>side" });
    await page.waitForSelector(".legend");
    for (const view of ["Nodes", "Heat map"]) {
      await button(page, view).click();
      await page.locator(".drawer").getByText("<u>right").first().waitFor();
      assert.equal(await page.locator("u").count(), 0);
    }
    svgs.push(await downloaded(page, "SVG"));
    const parsed = await page.evaluate(
      (all) =>
        all.map((svg) => {
          const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
          return { strays: root.querySelectorAll("u, parsererror").length, text: root.textContent };
        }),
      svgs.map(String),
    );
    assert.ok(parsed[0].text.includes(mark("own")) && parsed[1].text.includes("<u>left"));
    assert.deepEqual(
      parsed.map(({ strays }) => strays),
      [0, 0],
    );
    const report = await shown(page, await downloaded(page, "A report"));
    assert.equal(await report.textContent(".card strong"), mark("own"));
    assert.equal(await report.locator("u").count(), 0);
  });
});
