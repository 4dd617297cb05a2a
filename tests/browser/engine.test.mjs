// Threads, cancelling, and agreement with the command line.

import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { test } from "node:test";
import { shared } from "../../scripts/shell.mjs";
import {
  button,
  coterie,
  detect,
  downloaded,
  drop,
  inWorkers,
  planted,
  reaches,
  result,
  visit,
} from "./harness.mjs";

const small = planted("link_noise=0.2");
const middling = planted("nodes=4000", "communities=40", "tags=150", "link_noise=0.2");
const large = planted("nodes=30000", "communities=300", "link_noise=0.4");

test("every method gives what the command line gives, on one thread and on two", async () => {
  const methods = JSON.parse(coterie("methods", "--json"));
  const expected = methods.map(({ id }) => detect(...middling, "--method", id, "--seed", "3"));
  for (const threads of [1, 2]) {
    await visit({ fragment: `#seed=3&threads=${threads}` }, async (page) => {
      await page.setInputFiles("input[type=file]", middling);
      await reaches(page, "ready");
      assert.match(await page.textContent(".run-line"), new RegExp(`on ${threads} thread`));
      for (const [at, { id }] of methods.entries()) {
        await page.selectOption("#method", id);
        assert.deepEqual(await result(page), expected[at]);
      }
    });
  }
});

test("Facebook's ego 107 gives what the command line gives", async (t) => {
  const folder = resolve(shared, "data/facebook");
  if (!existsSync(folder)) return t.skip(`${folder} is absent`);
  const names = readdirSync(folder).filter((name) => name.startsWith("107."));
  const files = names.map((name) => resolve(folder, name));
  await visit({}, async (page) => {
    await drop(page, files);
    assert.deepEqual(await result(page), detect(...files));
    assert.match(await page.textContent(".cards"), /anonymized feature/);
  });
});

for (const [site, threads] of [
  ["isolated", "2 threads"],
  ["plain", "1 thread"],
]) {
  test(`on the ${site} host, a run on ${threads} is cancelled, and the next one works`, async () => {
    await visit(
      { site, fragment: "#method=cesna&threads=2&alpha=auto&lambda=auto" },
      async (page) => {
        assert.equal(await page.evaluate(() => crossOriginIsolated), site === "isolated");
        await page.setInputFiles("input[type=file]", large);
        await page.getByRole("status").getByText(`on ${threads}`).waitFor();
        await page.waitForFunction(() => document.querySelector("progress").value > 0);
        await page.getByRole("button", { name: "Cancel" }).click();
        await reaches(page, "empty");
        await assert.rejects(result(page), /No communities/);

        // Had the engine gone on, this would wait behind a run many times longer than the time-out.
        await page.selectOption("#method", "louvain");
        await page.waitForSelector("body[data-state=ready]", { timeout: 20_000 });
        assert.deepEqual(await result(page), detect(...large, "--method", "louvain"));
      },
    );
  });
}

test("files dropped during a run take its place", async () => {
  await visit({ fragment: "#method=cesna" }, async (page) => {
    await page.setInputFiles("input[type=file]", large);
    await page.getByText("held-out").waitFor();
    await drop(page, small);
    assert.deepEqual(await result(page), detect(...small, "--method", "cesna"));
  });
});

test("a worker that fails gives a message, and is replaced with data and runs intact", async () => {
  const before = (context) =>
    context.addInitScript(() => {
      window.Worker = class extends Worker {
        constructor(...args) {
          super(...args);
          window.engineWorker ??= this;
        }
      };
    });
  await visit({ fragment: "#method=leiden&threads=1", before }, async (page) => {
    await page.setInputFiles("input[type=file]", large);
    const first = await result(page);
    await page.selectOption("#method", "cesna");
    await page.getByText("held-out").waitFor();
    await page.evaluate(() => engineWorker.dispatchEvent(new ErrorEvent("error")));
    assert.match(await page.getByRole("alert").textContent(), /The engine stopped.*still shown/);
    await page.selectOption("#method", "louvain");
    assert.deepEqual(await result(page), detect(...large, "--method", "louvain"));
    await button(page, "Runs").click();
    await button(page, "1. Leiden").click();
    assert.deepEqual(JSON.parse(await downloaded(page, "JSON")), first);
  });
});

test("a run that would not fit is refused at once, with a command that gives it", async () => {
  // As on a phone that refuses all but the smallest memory.
  const before = inWorkers(() => {
    WebAssembly.Memory = class extends WebAssembly.Memory {
      constructor(limits) {
        if (limits.maximum > 4096) throw new RangeError();
        super(limits);
      }
    };
  });
  const files = planted("nodes=50000", "communities=100");
  await visit({ fragment: "#method=senc&iterations=2&seed=5", before }, async (page) => {
    await page.setInputFiles("input[type=file]", files);
    assert.match(
      await page.getByRole("alert").textContent(),
      /SENC would need about 0\.\d GB.*can have 0\.3 GB/,
    );
    assert.equal(
      await page.textContent(".banner code"),
      "coterie detect edges.csv nodes.csv truth.csv --method senc --set iterations=2 --seed 5",
    );
    await button(page, "Try here anyway").click();
    await page.getByRole("status").getByText("thread").waitFor();
  });
});

for (const threads of [1, 2]) {
  test(`an engine that runs out of memory on ${threads} thread(s) says so, and restarts`, async () => {
    const before = inWorkers(() => {
      WebAssembly.Memory = class extends WebAssembly.Memory {
        constructor(limits) {
          super({ ...limits, maximum: 1000 });
        }
      };
    });
    await visit(
      { fragment: `#method=leiden&threads=${threads}`, before, mayLog: /unreachable/ },
      async (page) => {
        await page.setInputFiles("input[type=file]", large);
        const first = await result(page);
        await page.evaluate(
          (threads) => location.assign(`#method=senc&threads=${threads}`),
          threads,
        );
        assert.match(
          await page.getByRole("alert").textContent(),
          /The engine stopped, perhaps for lack of memory/,
        );
        assert.deepEqual(JSON.parse(await downloaded(page, "JSON")), first);
      },
    );
  });
}
