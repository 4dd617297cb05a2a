import { beforeEach, expect, test } from "vitest";
import {
  activity,
  cancelTask,
  dismissMessage,
  finishReading,
  reportFailure,
  reportProgress,
  runTask,
  showStepUntil,
  task,
} from "./activity";

/** Starts a task whose work ends when the test says so. */
function start(kind) {
  const work = {};
  runTask(kind, () => new Promise((resolve, reject) => Object.assign(work, { resolve, reject })));
  const { signal, done } = task;
  const settle = (how) => (value) => {
    work[how](value);
    return done;
  };
  return { signal, finish: settle("resolve"), fail: settle("reject") };
}

const HALFWAY = { step: "Moving nodes", done: 0.5, threads: 2 };

beforeEach(() => {
  cancelTask();
  dismissMessage();
});

test("no other module can write the activity", () => {
  expect(() => Object.assign(activity, { value: { kind: "cancelled" } })).toThrow(TypeError);
});

test("a task works, reports its progress, and ends idle", async () => {
  const reading = start("reading");
  expect(activity.value.progress).toEqual({ step: "Reading the files", done: 0, threads: 0 });
  reportProgress(reading.signal, HALFWAY);
  expect(activity.value).toEqual({ kind: "working", progress: HALFWAY });
  await reading.finish();
  expect([activity.value.kind, task.kind]).toEqual(["idle", "run"]);
});

test.each(["finish", "fail"])(
  "a replaced task changes nothing, even if it should %s",
  async (end) => {
    const first = start("reading");
    const second = start("series");
    expect([first.signal.aborted, second.signal.aborted]).toEqual([true, false]);
    reportProgress(first.signal, HALFWAY);
    finishReading(first.signal);
    await first[end]();
    expect([activity.value.progress.step, task.kind]).toEqual(["Starting", "series"]);
  },
);

test.each([
  ["reading", true],
  ["series", true],
  ["run", false],
])("after a failed %s task, keepsResult is %s", async (kind, keepsResult) => {
  const cause = new Error("No nodes.");
  await start(kind).fail(cause);
  expect(activity.value).toEqual({ kind: "failed", message: "No nodes.", keepsResult, cause });
  expect(task.kind).toBe("run");
});

test("a task that has finished reading fails as a run", async () => {
  const reading = start("reading");
  finishReading(reading.signal);
  await reading.fail("Out of memory");
  expect(activity.value).toMatchObject({ message: "Out of memory", keepsResult: false });
});

test("cancelling aborts the work, whose error is then not shown", async () => {
  const reading = start("reading");
  cancelTask();
  await reading.fail(reading.signal.reason);
  expect([activity.value.kind, task.kind, reading.signal.aborted]).toEqual([
    "cancelled",
    "run",
    true,
  ]);
});

test("only work can be cancelled, and only a message can be dismissed", () => {
  reportFailure("Blocked");
  cancelTask();
  expect(activity.value).toMatchObject({ kind: "failed", keepsResult: true });
  dismissMessage();
  expect(activity.value.kind).toBe("idle");
  start("run");
  dismissMessage();
  expect(activity.value.kind).toBe("working");
});

test("a side job's failure leaves a task working, and is shown when that ends", async () => {
  const reading = start("reading");
  reportFailure(new Error("No export."));
  reportProgress(reading.signal, HALFWAY);
  expect(task.kind).toBe("reading");
  expect(activity.value).toMatchObject({ kind: "working", sideFailure: { message: "No export." } });
  await reading.finish();
  expect(activity.value).toMatchObject({
    kind: "failed",
    message: "No export.",
    keepsResult: true,
  });
});

test("a task can still be cancelled after a side job has failed", () => {
  const { signal } = start("run");
  reportFailure("No export.");
  cancelTask();
  expect([activity.value.kind, signal.aborted]).toEqual(["cancelled", true]);
});

test("only a series can be restarted", () => {
  const series = start("series");
  cancelTask();
  task.restart();
  expect([activity.value.kind, task.kind]).toEqual(["working", "series"]);
  expect(task.signal).not.toBe(series.signal);
  start("run");
  expect(task.restart).toBeUndefined();
});

test("a waiting step gives way to the earlier one, but never undoes later progress", async () => {
  const { signal } = start("run");
  const ready = Promise.resolve();
  showStepUntil("Loading", ready);
  expect(activity.value.progress.step).toBe("Loading");
  await ready;
  expect(activity.value.progress.step).toBe("Starting");
  showStepUntil("Loading", ready);
  reportProgress(signal, HALFWAY);
  await ready;
  expect(activity.value.progress).toEqual(HALFWAY);
});
