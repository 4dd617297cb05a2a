import { expect, test } from "vitest";
import { counted, percent, twoDecimals } from "./format";

test("a count groups its thousands, and only 1 is singular", () => {
  expect([0, 1, 26749].map((count) => counted(count, "edge"))).toEqual([
    "0 edges",
    "1 edge",
    "26,749 edges",
  ]);
  expect(counted(2, "community", "communities")).toBe("2 communities");
});

test("a share is rounded to a whole percent", () => {
  expect([0, 0.126, 0.999].map(percent)).toEqual(["0%", "13%", "100%"]);
});

test("a score has two decimals, and never reads as minus zero", () => {
  expect([0.5, -0.004, -0.016].map(twoDecimals)).toEqual(["0.50", "0.00", "-0.02"]);
});
