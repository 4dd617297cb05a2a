// The runs on a generated network, with which an idle page has the browser optimise the engine.

import assert from "node:assert/strict";
import { test } from "node:test";
import { detect, drop, eventually, planted, result, visit } from "./harness.mjs";

/** Lists the page's calls to the engine, and lets the test end the warm-up's time. */
const watched = (context) =>
  context.addInitScript(() => {
    const [post, timer] = [Worker.prototype.postMessage, new AbortController()];
    const timeout = AbortSignal.timeout.bind(AbortSignal);
    self.calls = [];
    AbortSignal.timeout = (ms) => {
      if (ms !== 1000) return timeout(ms);
      self.endWarmUp = () => timer.abort();
      return timer.signal;
    };
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.path) self.calls.push(`${message.path} ${message.argumentList?.[0]?.value?.id}`);
      post.call(this, message, ...rest);
    };
  });
const warmUps = (page) => page.evaluate(() => calls.filter((call) => call.startsWith("warmUp")));
const files = planted("link_noise=0.2");

test("an idle page rehearses the chosen method unseen, until its time is up", async () => {
  await visit({ fragment: "#method=cesna", before: watched }, async (page) => {
    await eventually(async () => assert.ok((await warmUps(page)).length >= 2));
    assert.equal(await page.getAttribute("body", "data-state"), "empty");
    await page.evaluate(() => endWarmUp());
    const made = await warmUps(page);
    assert.deepEqual(new Set(made), new Set(["warmUp cesna"]));
    await page.waitForTimeout(1000);
    assert.deepEqual(await warmUps(page), made);
  });
});

test("dropped files end the warm-up, and their result is the command line's", async () => {
  await visit({ before: watched }, async (page) => {
    await eventually(async () => assert.ok((await warmUps(page)).length >= 1));
    await drop(page, files);
    assert.deepEqual(await result(page), detect(...files));
    const calls = await page.evaluate(() => self.calls.map((call) => call.split(" ")[0]));
    assert.ok(calls.lastIndexOf("warmUp") < calls.indexOf("detect"), `${calls}`);
  });
});

test("without shared memory, where nothing could end it, there is no warm-up", async () => {
  await visit({ site: "plain", before: watched }, async (page) => {
    await page.waitForTimeout(1000);
    await drop(page, files);
    await result(page);
    assert.ok((await page.evaluate(() => calls)).includes("detect auto"));
    assert.deepEqual(await warmUps(page), []);
  });
});
