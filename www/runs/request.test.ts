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
  expect(requestOf({})).toEqual({ id: "auto", values: {}, seed: 1, reruns: 0 });
  expect(
    requestOf({ method: "senc", seed: "4294967295", threads: "2", stability: "10", size: "x" }),
  ).toEqual({ id: "senc", values: { size: "x" }, seed: 4294967295, reruns: 10 });
});

test.each([
  ["seed", "4294967296"],
  ["seed", "1.5"],
  ["threads", "0"],
  ["stability", "1001"],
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

test("settings that differ only in threads are the same", () => {
  expect(areSameSettings({ seed: "1", threads: "2" }, { seed: "1" })).toBe(true);
  expect(areSameSettings({}, { seed: "1" })).toBe(false);
});
