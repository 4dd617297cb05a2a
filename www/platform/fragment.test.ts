import { expect, test, vi } from "vitest";
import { generatorRequestOf, LIST_SEPARATOR, linkTo, originOf, parseFragment } from "./fragment";

vi.stubGlobal("location", { href: "https://example.org/app/?x=1#old=1" });
const choices = [{ what: "type", of: "a.b c", value: "truth" }];

test("each key goes to the settings, the example, the choices or the lesson", () => {
  const fragment =
    "#example=planted&example.nodes=240&read.type.a.b+c=truth&method=cesna&seed=2&lesson=noise&step=3";
  expect(parseFragment(fragment)).toEqual({
    settings: { method: "cesna", seed: "2" },
    origin: { example: "planted", "example.nodes": "240" },
    choices,
    lessonStep: { lesson: "noise", step: "3" },
  });
});

test.each(["seed=2", "#seed=2", "https://example.org/?method=no#seed=2"])(
  "%s sets only the seed",
  (text) => {
    expect(parseFragment(text).settings).toEqual({ seed: "2" });
  },
);

test("a link to an example holds its choices and the settings", () => {
  expect(linkTo({ origin: { example: "clubs" }, source: { choices } }, { topics: "a&b" })).toBe(
    "https://example.org/app/?x=1#example=clubs&read.type.a.b+c=truth&topics=a%26b",
  );
});

test("a link says nothing of the user's own data, not even a column's name", () => {
  expect(new URL(linkTo({ source: { choices } }, { seed: "2" })).hash).toBe("#seed=2");
});

test("the scope's keys may be repeated or bare, and leave a generator's alone", () => {
  const { settings, origin } = parseFragment(
    "#example.nodes=9&nodes=a&nodes=b&without=Age,+in+years&without=x&directed",
  );
  expect(origin).toEqual({ "example.nodes": "9" });
  expect(settings).toEqual({
    nodes: "a, b",
    without: `Age, in years${LIST_SEPARATOR}x`,
    directed: "true",
  });
  expect(new URL(linkTo(undefined, settings)).hash).toBe(
    "#nodes=a%2C+b&without=Age%2C+in+years&without=x&directed=true",
  );
});

test("a generator's request survives a link, without its empty values", () => {
  const origin = originOf({ id: "planted", values: { nodes: "240", degree: "" }, seed: 7 });
  expect(origin).toEqual({ example: "planted", "example.nodes": "240", "example.seed": "7" });
  expect(generatorRequestOf(origin)).toEqual({ id: "planted", values: { nodes: "240" }, seed: 7 });
  expect(generatorRequestOf({ example: "planted" }).seed).toBe(1);
});
