import { expect, test } from "vitest";
import { sweepValues } from "./sweep-values";

test.each([
  ["a wide range grows by a factor", [1, 16, 5], { max: 100 }, [1, 2, 4, 8, 16]],
  ["a narrow range grows by a step", [2, 6, 3], { max: 100 }, [2, 4, 6]],
  ["a share always grows by a step", [0.1, 0.9, 3], { max: 1 }, [0.1, 0.5, 0.9]],
  ["whole numbers are not repeated", [2, 4, 7], { max: 100, whole: true }, [2, 3, 4]],
])("%s", (_, range, accepts, values) => {
  expect(sweepValues(...range, { accepts })).toEqual(values);
});
