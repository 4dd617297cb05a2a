// Getting data in and out of the page, and finding it again.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { test } from "node:test";
import Graph from "graphology";
import gexf from "graphology-gexf";
import graphml from "graphology-graphml";
import {
  button,
  coterie,
  detect,
  downloaded,
  drop,
  eventually,
  file,
  hasStoredRun,
  picture,
  planted,
  putInStore,
  reaches,
  result,
  settles,
  storedWorks,
  visit,
} from "./harness.mjs";

const network = planted("nodes=120", "communities=3");
const [edges, nodes, truth] = network;
const sample = (name) => resolve("tests/samples", name);

test("workbooks and graph files open as on the command line", async () => {
  await visit({}, async (page) => {
    for (const name of ["firm.xlsx", "firm.xls", "firm.ods", "firm.gexf", "firm.json"]) {
      await page.setInputFiles("input[type=file]", sample(name));
      assert.deepEqual(await result(page), detect(sample(name)));
    }
  });
});

test("files can come one at a time in any order, and a new network replaces them", async () => {
  for (const order of [network, [truth, nodes, edges]]) {
    await visit({}, async (page) => {
      for (const path of order) {
        await drop(page, [path]);
        await result(page).catch(() => {});
      }
      assert.deepEqual(await result(page), detect(...network));
      await drop(page, [file("other.txt", "1 2\n2 3\n3 1\n1 4\n2 4\n")]);
      assert.equal((await result(page)).communities.flatMap(({ members }) => members).length, 4);
      await page.getByRole("button", { name: "Add to them instead" }).click();
      assert.ok((await result(page)).scores.f1 > 0.9);
    });
  }
});

test("a folder can be dropped, and cells pasted", async () => {
  await visit({}, async (page) => {
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [dirname(edges)], dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "drop"]) {
      await devtools.send("Input.dispatchDragEvent", { type, x: 600, y: 50, data });
    }
    await reaches(page, "ready");
    assert.deepEqual(await result(page), detect(dirname(edges)));

    for (const name of ["edges.csv", "nodes.csv"]) {
      await page.evaluate(
        (text) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", text);
          document.body.dispatchEvent(
            new ClipboardEvent("paste", { clipboardData, bubbles: true }),
          );
        },
        readFileSync(sample(name), "utf8").replaceAll(",", "\t"),
      );
      await result(page);
    }
    assert.deepEqual(await result(page), detect(sample("edges.csv"), sample("nodes.csv")));
  });
});

test("one of several networks is picked", async () => {
  await visit({}, async (page) => {
    await drop(page, [file("1.edges", "a b\nb c\n"), file("2.edges", "x y\ny z\n")]);
    await page.getByLabel("Network, one of 2").selectOption("2");
    assert.deepEqual((await result(page)).communities[0].members, ["x", "y", "z"]);
  });
});

test("the review changes roles, columns and types as the flags do", async () => {
  const files = [sample("edges.csv"), sample("nodes.csv")];
  await visit({}, async (page) => {
    await drop(page, files);
    await page.getByRole("button", { name: "Review files and columns" }).click();
    assert.match(
      await page.textContent(".review"),
      /nodes\.csv: nodes; 6 of its 7 ids in the edges.*Dan & Co/s,
    );
    for (const [label, value] of [
      ["Weight", "none"],
      ["Type of age", "ignore"],
      ["Type of office", "truth"],
    ]) {
      await page.getByLabel(label, { exact: true }).selectOption(value);
      await result(page);
    }
    assert.deepEqual(
      await result(page),
      detect(...files, "--weight=none", "--without=age", "--truth=office"),
    );
    await page
      .getByRole("region", { name: "nodes.csv" })
      .getByLabel("Read as")
      .selectOption("ignore");
    assert.deepEqual(
      (await result(page)).communities,
      detect(files[0], "--weight=none").communities,
    );

    await drop(page, [file("edges.txt", "1 2 3\n2 3 x\n")]);
    await page.getByLabel("Read edges.txt as").selectOption("lists");
    assert.match(JSON.stringify((await result(page)).communities), /"x"/);
  });
});

test("every download is the command line's file", async () => {
  await visit({}, async (page) => {
    await drop(page, network);
    await button(page, "Ungrouped").click();
    await settles(page);
    const titles = {
      table: "Your node table",
      xlsx: "Workbook",
      memberships: "Memberships with",
      summary: "A summary",
      graphml: "GraphML",
      gexf: "GEXF",
      snap: "SNAP",
      json: "JSON",
    };
    for (const [format, title] of Object.entries(titles)) {
      const path = `${dirname(edges)}.${format}`;
      coterie("detect", ...network, "-o", path, "--format", format);
      assert.ok((await downloaded(page, title)).equals(readFileSync(path)), format);
    }
  });
});

test("graphology reads the graph files, with positions and colours", () => {
  for (const [format, reader] of Object.entries({ gexf, graphml })) {
    const path = `${dirname(edges)}.firm.${format}`;
    const { communities } = detect(sample("firm.json"), "-o", path);
    const graph = reader.parse(Graph, readFileSync(path, "utf8"));
    assert.deepEqual([graph.order, graph.size], [7, 7]);
    assert.equal(graph.getEdgeAttribute("Cléo", "Dan & Co", "weight"), 0.5);
    const { age, likes, community, community_name, x, y, color, r, g, b } =
      graph.getNodeAttributes("Ada");
    assert.deepEqual(
      [age, likes, community, community_name],
      [34, "go;jazz", 1, communities[0].label],
    );
    assert.ok(Math.hypot(x, y) > 0);
    assert.match(color ?? `rgb(${r},${g},${b})`, /^(#0072b2|rgb\(0,114,178\))$/);
  }
});

test("a project goes from the page to the command line, and the first version opens", async () => {
  await visit({ fragment: "#method=cesna&communities=2&seed=9" }, async (page) => {
    await drop(page, network);
    const found = await result(page);
    const buffer = await downloaded(page, "A project");
    const path = `${dirname(edges)}.coterie`;
    writeFileSync(path, buffer);
    assert.deepEqual(detect(path), found);

    await page.setInputFiles("input[type=file]", sample("version-1.coterie"));
    assert.deepEqual(await result(page), detect(sample("version-1.coterie")));
    const settings = "#method=late-fusion&alpha=0.7&fusion=weighted&seed=7&stability=3";
    assert.ok(page.url().endsWith(settings));
    assert.match(await page.textContent(".cards"), /The Oslo three/);
  });
});

test("the last work is there after a reload, until it is forgotten", async () => {
  await visit({ fragment: "#method=leiden" }, async (page) => {
    await drop(page, network);
    await page.getByLabel("Ground truth").selectOption("tags");
    const found = await result(page);
    await settles(page);
    const before = await picture(page);
    await hasStoredRun(page);
    await page.goto(page.url().split("#")[0]);
    assert.deepEqual(await result(page), found);
    await settles(page);
    assert.ok((await picture(page)) === before);
    assert.match(await page.textContent(".run-line"), /as it was saved/);

    await page.getByRole("button", { name: "Close and forget" }).click();
    await eventually(async () => assert.deepEqual(await storedWorks(page), []));
    await page.reload();
    await assert.rejects(result(page), /No communities/);
  });
});

test("what version 1 left in the browser's store opens whole", async () => {
  const records = JSON.parse(readFileSync(sample("version-1-store.json"), "utf8"));
  await visit({}, async (page) => {
    await result(page).catch(() => {});
    for (const [key, record] of Object.entries(records)) await putInStore(page, key, record);
    await page.reload();
    assert.deepEqual(await result(page), detect(sample("version-1.coterie")));
    assert.match(page.url(), /fusion=weighted/);
  });
});

for (const [state, script] of Object.entries({
  full: () => {
    IDBObjectStore.prototype.put = () => {
      throw new DOMException("", "QuotaExceededError");
    };
  },
  blocked: () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException("", "SecurityError");
    };
  },
})) {
  test(`a ${state} store is reported, and breaks nothing`, async () => {
    await visit({}, async (page) => {
      await page.addInitScript(script);
      await page.reload();
      await drop(page, network);
      assert.deepEqual(await result(page), detect(...network));
      assert.ok(await page.getByText(`storage is ${state}`).isVisible());
    });
  });
}
