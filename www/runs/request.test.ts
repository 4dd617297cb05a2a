import { expect, test, vi } from "vitest";
import { areSameSettings, requestOf, settingsOf } from "./request";

vi.mock("../engine/registry", () => ({
  registry: {
    methods: [
      {
        id: "auto",
        params: [
          { name: "balance", default: 0.5 },
          { name: "size", default: 1 },
        ],
      },
    ],
  },
}));

test("a request has defaults, and passes on only the method's own parameters", () => {
  expect(requestOf({})).toEqual({ id: "auto", values: {}, seed: 1, reruns: 0, scope: {} });
  expect(
    requestOf({ method: "senc", seed: "4294967295", threads: "2", stability: "10", size: "x" }),
  ).toEqual({ id: "senc", values: { size: "x" }, seed: 4294967295, reruns: 10, scope: {} });
});

test.each([
  ["seed", "4294967296"],
  ["seed", "1.5"],
  ["threads", "0"],
  ["stability", "1001"],
  ["min_degree", "-1"],
  ["backbone", "low"],
  ["directed", "maybe"],
])("%s = %s is refused by name", (name, value) => {
  expect(() => requestOf({ [name]: value })).toThrow(
    new RegExp(`^${name} must be .* not "${value}"`),
  );
});

test("a run's settings leave out the defaults", () => {
  expect(settingsOf({ method: "auto", params: { balance: 0.5, size: 2 }, seed: 3 })).toEqual({
    method: "auto",
    size: "2",
    seed: "3",
    stability: "",
  });
});

test("a scope survives the way from a run to settings and back, and is no parameter", () => {
  const scope = {
    links: "0",
    directed: true,
    without: ["Age, in years", "no"],
    nodes: "id != a",
    project: "1",
    backbone: 0.05,
    min_degree: 2,
    largest_component: true,
  };
  const request = requestOf(
    settingsOf({ method: "x", params: {}, seed: 1, stability: { reruns: 2 }, scope }),
  );
  expect([request.scope, request.values]).toEqual([scope, {}]);
});

test("what is off or blank is no part of the scope, but a backbone of 0 is left to the engine", () => {
  const off = { directed: "False", min_degree: "0", nodes: " ", backbone: "0" };
  expect(requestOf(off)).toMatchObject({ values: {} });
  expect(requestOf(off).scope).toEqual({ backbone: 0 });
});

test("runs that differ only in scope have different settings", () => {
  const run = (scope) => settingsOf({ method: "auto", params: {}, seed: 1, scope });
  expect(areSameSettings(run({}), run({ min_degree: 2 }))).toBe(false);
  expect(areSameSettings(run({}), run({ directed: false, without: [] }))).toBe(true);
});

test("settings that differ only in threads are the same", () => {
  expect(areSameSettings({ seed: "1", threads: "2" }, { seed: "1" })).toBe(true);
  expect(areSameSettings({}, { seed: "1" })).toBe(false);
});
