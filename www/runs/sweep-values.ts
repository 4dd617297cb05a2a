// Chooses the values that a sweep tries.

import type { Param } from "coterie-wasm";

/** The suggested range reaches this factor to either side of the current value. */
export const RANGE_FACTOR = 4;

export type NumericParam = Param & { accepts: { kind: "number" } };

export const roundValue = (value: number, isWhole: boolean): number =>
  isWhole ? Math.round(value) : Number(value.toPrecision(2));

/** Spaces the values geometrically over a wide range, and evenly otherwise. */
export function sweepValues(
  from: number,
  to: number,
  steps: number,
  { accepts: { whole, max } }: NumericParam,
): number[] {
  const isWide = max !== 1 && from > 0 && to >= 2 * RANGE_FACTOR * from;
  const valueAt = (share: number): number =>
    isWide ? from * (to / from) ** share : from + (to - from) * share;
  const between = Array.from({ length: steps - 2 }, (_, step) =>
    roundValue(valueAt((step + 1) / (steps - 1)), whole),
  );
  return [...new Set([from, ...between.filter((value) => value > from && value < to), to])];
}
