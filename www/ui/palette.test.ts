import { expect, test } from "vitest";
import COLOURS from "../../src/write/palette.json";
import { formatColour, paletteColour, parseColour, rampColour, textColourOn } from "./palette";

test("the palette starts with Okabe and Ito's blue, and repeats only once it is used up", () => {
  expect([0, COLOURS.length].map(paletteColour)).toEqual(["#0072b2", "#0072b2"]);
  expect(new Set([...COLOURS.keys()].map(paletteColour)).size).toBe(COLOURS.length);
});

test("two steps take the ends of the ramp, and one takes its start", () => {
  expect([rampColour(0, 2), rampColour(1, 2), rampColour(0, 1)]).toEqual([
    "#f0c94f",
    "#5b3a9e",
    "#f0c94f",
  ]);
});

test("a colour keeps its leading zeros through a number", () => {
  expect(parseColour("#0072b2")).toBe(0x72b2);
  expect(formatColour(0x72b2)).toBe("#0072b2");
});

test("text turns from white to black where WCAG's contrasts cross", () => {
  expect(["#757575", "#767676", "#0000ff", "#00ff00"].map(textColourOn)).toEqual([
    "#ffffff",
    "#000000",
    "#ffffff",
    "#000000",
  ]);
});
